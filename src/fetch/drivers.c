#include "fetch/drivers.h"

#include <math.h>
#include <string.h>

#include "base/calendar.h"
#include "base/inflate.h"
#include "base/text.h"
#include "fetch/activity.h"
#include "fetch/hourly.h"
#include "fetch/published.h"

/* clang-format off */
const driver DRIVER_DST   = {"Dst",   "Dst",    "nT",   "disturbance storm-time index",       US_PER_HOUR,     0};
const driver DRIVER_KP    = {"Kp",    "Kp",     "",     "planetary three-hour index",         3 * US_PER_HOUR, 3};
const driver DRIVER_AE    = {"AE",    "AE",     "nT",   "auroral electrojet index",           US_PER_HOUR,     0};
const driver DRIVER_BY    = {"By",    "IMF By", "nT",   "interplanetary magnetic field, GSM y", US_PER_HOUR,   1};
const driver DRIVER_BZ    = {"Bz",    "IMF Bz", "nT",   "interplanetary magnetic field, GSM z", US_PER_HOUR,   1};
const driver DRIVER_SPEED = {"speed", "Speed",  "km/s", "speed of the solar wind",            US_PER_HOUR,     0};
const driver DRIVER_F107  = {"F107",  "F10.7",  "sfu",  "solar flux at 10.7 cm, as observed", US_PER_DAY,      1};
/* clang-format on */

const driver *const ALL_DRIVERS[DRIVER_COUNT] = {
    &DRIVER_DST, &DRIVER_KP, &DRIVER_AE, &DRIVER_BY, &DRIVER_BZ, &DRIVER_SPEED, &DRIVER_F107};

#define OMNI_FOLDER "https://spdf.gsfc.nasa.gov/pub/data/omni/low_res_omni/"
static const char OMNI_CREDIT[] = "OMNI: NASA SPDF";
static const char KYOTO_CREDIT[] = "Dst: WDC for Geomagnetism, Kyoto";
static const char GFZ_CREDIT[] = "Kp and F10.7: GFZ (CC BY 4.0)";

/* OMNI's F10.7 is left out: it is adjusted to 1 AU. */
static const struct {
    const driver *of;
    size_t offset;
} HOURLY[] = {{&DRIVER_DST, offsetof(hourly_values, dst_nt)},
              {&DRIVER_KP, offsetof(hourly_values, kp)},
              {&DRIVER_AE, offsetof(hourly_values, ae_nt)},
              {&DRIVER_BY, offsetof(hourly_values, by_nt)},
              {&DRIVER_BZ, offsetof(hourly_values, bz_nt)},
              {&DRIVER_SPEED, offsetof(hourly_values, speed_km_s)}};

const driver *find_driver(const char *name) {
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        if (text_same_ignoring_case(name, ALL_DRIVERS[i]->name) ||
            text_same_ignoring_case(name, ALL_DRIVERS[i]->label))
            return ALL_DRIVERS[i];
    return NULL;
}

void want_driver(driver_request *asked, const driver *which) {
    for (size_t i = 0; i < asked->count; i++)
        if (asked->wanted[i] == which)
            return;
    asked->wanted[asked->count++] = which;
}

/* ---- Looking up ---- */

void drivers_free(drivers *known) {
    for (size_t i = 0; i < known->count; i++)
        release(known->series[i].values);
    *known = (drivers){0};
}

/* known->count if it was not wanted. */
static size_t place_of(const drivers *known, const driver *which) {
    size_t i = 0;
    while (i < known->count && known->series[i].of != which)
        i++;
    return i;
}

static bool is_wanted(const drivers *known, const driver *which) {
    return place_of(known, which) < known->count;
}

static double *value_at(const drivers *known, const driver *which, int64_t unix_us) {
    int64_t start_us = known->first_day * US_PER_DAY;
    if (!is_wanted(known, which) || unix_us < start_us ||
        unix_us >= (known->last_day + 1) * US_PER_DAY)
        return NULL;
    return &known->series[place_of(known, which)].values[(unix_us - start_us) / which->step_us];
}

double driver_at(const drivers *known, const driver *which, int64_t unix_us) {
    const double *value = value_at(known, which, unix_us);
    return value ? *value : NAN;
}

const char *driver_credit(const drivers *known, const driver *which) {
    return is_wanted(known, which) ? known->series[place_of(known, which)].credit : NULL;
}

/* Of the values as text, which is the same on every machine. */
uint32_t drivers_checksum(const drivers *known, int day) {
    uint32_t crc32 = 0;
    for (size_t i = 0; i < DRIVER_COUNT; i++) {
        const driver *which = ALL_DRIVERS[i];
        for (int64_t us = 0; us < US_PER_DAY && is_wanted(known, which); us += which->step_us) {
            char text[64];
            double value = driver_at(known, which, day * US_PER_DAY + us);
            text_format(text, sizeof text, "%s %.3f\n", which->name,
                        isnan(value) ? INFINITY : value);
            crc32 = continue_crc32(crc32, (bytes){(const uint8_t *)text, strlen(text)});
        }
    }
    return crc32;
}

/* ---- Loading ---- */

typedef struct {
    drivers *known;
    const fetch_settings *from;
    server omni, kyoto, gfz;
    driver_request taken; /* what the origin being read is to give */
    size_t files, omni_files;
} loader;

static void loader_free(loader *l) {
    server_free(&l->omni);
    server_free(&l->kyoto);
    server_free(&l->gfz);
}

static void put(const loader *l, const driver *which, int64_t unix_us, double value,
                const char *credit) {
    double *place = value_at(l->known, which, unix_us);
    if (!place || isnan(value))
        return;
    driver_series *series = &l->known->series[place_of(l->known, which)];
    /* Kyoto's own Dst stands above OMNI's copy, whichever is read first. */
    if (credit == OMNI_CREDIT && series->credit == KYOTO_CREDIT && !isnan(*place))
        return;
    *place = value;
    if (series->credit != KYOTO_CREDIT)
        series->credit = credit;
}

static bool is_taken(const loader *l, const driver *which) {
    for (size_t i = 0; i < l->taken.count; i++)
        if (l->taken.wanted[i] == which)
            return true;
    return false;
}

static bool take_hourly(char *text, void *context, failure *why) {
    loader *l = context;
    SCOPED(hourly_table) t = {.first_day = l->known->first_day, .last_day = l->known->last_day};
    bool is_kyotos = looks_like_kyoto_dst(text);
    if (!(is_kyotos ? parse_kyoto_dst : parse_omni)(text, &t, why))
        return false;
    for (size_t k = 0; k < COUNT_OF(HOURLY); k++)
        for (size_t i = 0; i < t.hours.count && is_taken(l, HOURLY[k].of); i++) {
            const hourly_values *hour = &t.hours.items[i];
            put(l, HOURLY[k].of, hour->start_us,
                *(const double *)((const char *)hour + HOURLY[k].offset),
                is_kyotos ? KYOTO_CREDIT : OMNI_CREDIT);
        }
    l->files++;
    l->omni_files += !is_kyotos;
    return true;
}

/* A mirror of SPDF's folder holds sixty years, and means over days and years. */
static bool is_needless_by_name(const drivers *known, const char *name) {
    char digits[5];
    int year = 0;
    if (!text_starts(name, "omni2_"))
        return text_starts(name, "omni_");
    text_copy(digits, sizeof digits, name + strlen("omni2_"));
    return text_to_int(digits, 1963, 2199, &year) &&
           (year < date_of_day(known->first_day).year || year > date_of_day(known->last_day).year);
}

static bool take_if_hourly(void *context, const char *file, failure *why) {
    loader *l = context;
    const char *name = path_name(file);
    bool by_name = text_starts(name, "omni2_") && strstr(name, ".dat");
    SCOPED(buffer) text = {0};
    if (is_needless_by_name(l->known, name)) {
        l->files += by_name;
        l->omni_files += by_name;
        return true;
    }
    if (!read_plain_or_gzipped(file, &text, why))
        return !by_name && why->status == IONTURB_ERROR_INPUT; /* no text, so none of ours */
    if (!by_name && !looks_like_omni(text.data) && !looks_like_kyoto_dst(text.data))
        return true;
    return take_hourly(text.data, l, why) || FAIL_IN(why, "%s", file);
}

/* One whose last part has no ending. */
static bool is_url_of_folder(const char *origin) {
    if (!is_url(origin))
        return false;
    const char *after_host = strchr(strstr(origin, "://") + 3, '/');
    return !after_host || !strpbrk(path_name(after_host), ".?");
}

static bool take_years(loader *l, server *s, const char *folder, const text_reader *reader,
                       failure *why) {
    int last_year = date_of_day(MIN(l->known->last_day, day_of_time(time_now()))).year;
    for (int year = date_of_day(l->known->first_day).year; year <= last_year; year++) {
        path url = path_join(folder, path_format("omni2_%d.dat", year).text);
        if (read_published(s, url.text, reader, why))
            continue;
        if (why->status != IONTURB_ERROR_NO_DATA || l->from->offline)
            return false;
        tell(s->messages, IONTURB_MESSAGE_WARNING, "no OMNI data for %d: %s", year, why->message);
    }
    return true;
}

static bool take_origin(loader *l, server *s, const char *origin, text_reader reader,
                        failure *why) {
    reader.section = "omni";
    reader.parse = take_hourly;
    reader.context = l;
    l->files = 0;
    if (is_url_of_folder(origin))
        return take_years(l, s, origin, &reader, why);
    if (is_url(origin) || !is_folder(origin))
        return read_published(s, origin, &reader, why);
    return walk_files(origin, WALK_VISIBLE_LINKED, take_if_hourly, l, why) &&
           (l->files || FAIL(why, IONTURB_ERROR_NO_DATA,
                             "%s: no hourly OMNI2 or Kyoto Dst file is in this folder", origin));
}

static bool comes_from_omni(const fetch_settings *from, const driver *which) {
    if (which == &DRIVER_KP)
        return from->omni_file && !from->kp_file;
    return which == &DRIVER_DST ? !from->dst_file : which != &DRIVER_F107;
}

static bool load_omni(loader *l, failure *why) {
    const fetch_settings *from = l->from;
    l->taken.count = 0;
    for (size_t i = 0; i < l->known->count; i++)
        if (comes_from_omni(from, l->known->series[i].of))
            want_driver(&l->taken, l->known->series[i].of);
    return !l->taken.count ||
           take_origin(l, &l->omni, from->omni_file ? from->omni_file : OMNI_FOLDER,
                       (text_reader){.what = "OMNI", .option = "--omni-file"}, why);
}

static bool load_dst(loader *l, failure *why) {
    const char *origin = l->from->dst_file;
    l->taken = (driver_request){.wanted = {&DRIVER_DST}, .count = 1};
    return !origin || !is_wanted(l->known, &DRIVER_DST) ||
           take_origin(l, &l->kyoto, origin, (text_reader){.what = "Dst", .option = "--dst-file"},
                       why);
}

static bool load_gfz(loader *l, failure *why) {
    bool omni_gave_kp = is_taken(l, &DRIVER_KP) && l->omni_files;
    bool needs_kp = is_wanted(l->known, &DRIVER_KP) && !omni_gave_kp;
    SCOPED(activity) days = {0};
    if ((needs_kp || is_wanted(l->known, &DRIVER_F107)) &&
        !load_activity(l->from->kp_file, &l->gfz, &days, why))
        return false;
    for (size_t i = 0; i < days.count; i++) {
        const day_activity *a = &days.items[i];
        put(l, &DRIVER_F107, a->day * US_PER_DAY, a->f107_sfu, GFZ_CREDIT);
        for (int k = 0; k < KP_PER_DAY && needs_kp; k++)
            put(l, &DRIVER_KP, a->day * US_PER_DAY + k * DRIVER_KP.step_us, a->kp[k], GFZ_CREDIT);
    }
    return true;
}

static bool start_series(drivers *known, const driver *which, failure *why) {
    int days = MAX(known->last_day - known->first_day + 1, 0);
    size_t count = (size_t)(days * US_PER_DAY / which->step_us);
    double *values = allocate(count + 1, sizeof *values, why);
    if (!values)
        return false;
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    known->series[known->count++] = (driver_series){which, values, count};
    return true;
}

static void warn_of_empty_series(const drivers *known, messenger *messages) {
    SCOPED(buffer) names = {0};
    for (size_t i = 0; i < known->count; i++)
        if (known->series[i].count && !known->series[i].credit)
            buffer_printf(&names, "%s%s", names.size ? ", " : "", known->series[i].of->label);
    if (names.size)
        tell(messages, IONTURB_MESSAGE_WARNING, "the drivers' files have no %s from %s to %s",
             buffer_text(&names), format_day(known->first_day, "-").text,
             format_day(known->last_day, "-").text);
}

bool drivers_load(drivers *known, const driver_request *asked, const fetch_settings *from,
                  messenger *messages, const atomic_bool *cancelled, failure *why) {
    SCOPED(loader) l = {.known = known, .from = from};
    start_publisher(&l.omni, from, messages, cancelled);
    start_publisher(&l.kyoto, from, messages, cancelled);
    start_publisher(&l.gfz, from, messages, cancelled);
    drivers_free(known);
    *known = (drivers){.first_day = asked->first_day, .last_day = asked->last_day};
    for (size_t i = 0; i < asked->count; i++)
        if (!start_series(known, asked->wanted[i], why))
            return false;
    if (!load_omni(&l, why) || !load_gfz(&l, why) || !load_dst(&l, why))
        return false;
    warn_of_empty_series(known, messages);
    return true;
}
