#include "input/receiver_day.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "gnss/arcs.h"
#include "gnss/observations.h"
#include "gnss/sky.h"
#include "gnss/slips.h"
#include "input/receiver_records.h"
#include "missions/receiver.h"

typedef struct {
    const source_list *sources;
    const source *main_file; /* the one that messages name */
    notices *notes;
    int day;
    bool simulated;
    link_samples samples;
    epoch_list epochs_gps_us;
    sky sky;
    vec3 *receiver_km; /* by epoch */
} receiver_day;

static void receiver_day_free(receiver_day *d) {
    release(d->samples.items);
    release(d->epochs_gps_us.items);
    release(d->receiver_km);
    sky_free(&d->sky);
}

/* What one source holds: either orbits, or the rest. */
typedef struct {
    sp3_file orbits;
    rinex_header header;
    char other_systems[RINEX_SYSTEMS_SIZE];
    link_samples samples; /* of the day */
    size_t in_leap_second;
} parsed_file;

static void keep_own_day(parsed_file *file, int day) {
    int64_t start_gps_us = gps_of_utc(day * US_PER_DAY);
    int64_t next_gps_us = gps_of_utc((day + 1) * US_PER_DAY);
    size_t kept = 0;
    for (size_t i = 0; i < file->samples.count; i++) {
        link_sample *sample = &file->samples.items[i];
        sample->gps_us = round_time(sample->gps_us, RECEIVER_TEC.time_grain_us);
        if (sample->gps_us >= start_gps_us && sample->gps_us < start_gps_us + US_PER_DAY)
            file->samples.items[kept++] = *sample;
        else if (sample->gps_us >= start_gps_us && sample->gps_us < next_gps_us)
            file->in_leap_second++;
    }
    file->samples.count = kept;
}

static bool parse_observations(bytes content, int day, parsed_file *out, failure *why) {
    SCOPED(rinex_file) file = {0};
    if (!read_link_samples(content, &file, &out->samples, why))
        return false;
    out->header = file.header;
    text_copy(out->other_systems, sizeof out->other_systems, file.other_systems);
    keep_own_day(out, day);
    return true;
}

typedef struct {
    const source_list *sources;
    parsed_file *files;
} parsing;

static void parsing_free(parsing *p) {
    for (size_t i = 0; p->files && i < p->sources->count; i++) {
        sp3_file_free(&p->files[i].orbits);
        release(p->files[i].samples.items);
    }
    release(p->files);
}

static bool parse_source(void *context, size_t item, failure *why) {
    const parsing *p = context;
    const source *s = &p->sources->items[item];
    parsed_file *out = &p->files[item];
    SCOPED(source_bytes) data = {0};
    if (!source_read(s, &data, why))
        return false;
    if (s->is_companion ? sp3_read(data.content, &out->orbits, why)
                        : parse_observations(data.content, s->day, out, why))
        return true;
    bool is_packed_alone = text_starts(path_name(s->path), data.name);
    return is_packed_alone ? FAIL_IN(why, "%s", s->path)
                           : FAIL_IN(why, "%s: %s", s->path, data.name);
}

static void tell_of_other_systems(receiver_day *d, const char *letters) {
    static const struct {
        char letter;
        const char *name;
    } SYSTEMS[] = {{'R', "GLONASS"}, {'E', "Galileo"}, {'C', "BeiDou"},
                   {'J', "QZSS"},    {'I', "NavIC"},   {'S', "SBAS"}};
    SCOPED(buffer) names = {0};
    for (size_t i = 0; i < COUNT_OF(SYSTEMS); i++)
        if (strchr(letters, SYSTEMS[i].letter))
            buffer_printf(&names, "%s%s", names.size ? ", " : "", SYSTEMS[i].name);
    if (*letters)
        notice(d->notes, IONTURB_MESSAGE_NOTICE, "only GPS is used; passed over %s",
               names.size ? buffer_text(&names) : "other systems");
}

static bool add_observations(receiver_day *d, const source *s, parsed_file *file, failure *why) {
    if (!move_link_samples(&file->samples, &d->samples, why))
        return false;
    if (file->in_leap_second)
        notice(d->notes, IONTURB_MESSAGE_NOTICE, "%s: dropped %zu records inside the leap second",
               path_name(s->path), file->in_leap_second);
    tell_of_other_systems(d, file->other_systems);
    d->simulated = d->simulated || file->header.simulated;
    if (d->main_file || s->is_fringe)
        return true;
    d->main_file = s;
    return !stands_on_ground(&file->header) || sky_add_ground(&d->sky, &file->header, why);
}

static bool read_files(receiver_day *d, team *workers, failure *why) {
    size_t count = d->sources->count;
    SCOPED(parsing) p = {d->sources, allocate_zeroed(count, sizeof *p.files, why)};
    if (!p.files || !parallel_for(workers, count, parse_source, &p, why))
        return false;
    for (size_t i = 0; i < count; i++) {
        const source *s = &d->sources->items[i];
        if (s->is_companion ? !sky_add(&d->sky, &p.files[i].orbits, i, why)
                            : !add_observations(d, s, &p.files[i], why))
            return false;
    }
    sky_prepare(&d->sky);
    return true;
}

/* The IGS named its files by GPS week and day until 2022-11-26, and by date since. */
static void igs_orbit_name(int day, char *name, size_t size) {
    int since_gps_began = day - day_of_date((date){1980, 1, 6});
    if (day <= day_of_date((date){2022, 11, 26}))
        text_format(name, size, "igs%04d%d.sp3", since_gps_began / 7, since_gps_began % 7);
    else
        text_format(name, size, "IGS0OPSFIN_%d%03d0000_01D_15M_ORB.SP3", date_of_day(day).year,
                    day_of_year(day));
}

static bool fail_without_orbits(const receiver_day *d, bool of_gps, bool of_receiver,
                                failure *why) {
    SCOPED(buffer) needs = {0};
    char igs_name[64];
    igs_orbit_name(d->day, igs_name, sizeof igs_name);
    if (of_gps)
        buffer_printf(&needs, "an SP3 file with the GPS satellites' orbits, such as the IGS's %s",
                      igs_name);
    if (of_receiver)
        buffer_printf(
            &needs, "%san SP3 file with %s's own orbit (the header does not put it on the ground)",
            of_gps ? ", and " : "", d->main_file->name.satellite->title);
    return FAIL_INPUT(why, "%s: orbits are missing for %s; add to the inputs %s",
                      d->main_file->path, format_day(d->day, "-").text, buffer_text(&needs));
}

static void tell_of_platform(const receiver_day *d, const platform *p, double misfit_m_per_s) {
    if (misfit_m_per_s > LARGEST_MISFIT_M_PER_S && *p->name)
        notice(d->notes, IONTURB_MESSAGE_WARNING,
               "the orbit %s in %s misses the phases by %.0f m/s; if it is another satellite's, "
               "all positions are wrong",
               p->name, path_name(d->sources->items[p->file].path), misfit_m_per_s);
    else if (misfit_m_per_s > LARGEST_MISFIT_M_PER_S)
        notice(d->notes, IONTURB_MESSAGE_WARNING,
               "the header's place on the ground misses the phases by %.0f m/s; if the receiver "
               "moves, all positions are wrong: add its orbit as an SP3 file",
               misfit_m_per_s);
}

/* The samples that orbits do not reach. */
typedef struct {
    size_t receiver, gps, either;
    size_t of_link[RINEX_HIGHEST_PRN + 1];
} unplaced;

static unplaced drop_unplaced(receiver_day *d) {
    unplaced lost = {0};
    size_t kept = 0;
    bool after_gap = false;
    for (size_t i = 0; i < d->samples.count; i++) {
        link_sample sample = d->samples.items[i];
        bool no_receiver = isnan(d->receiver_km[sample.epoch].x), no_gps = isnan(sample.gps_km.x);
        lost.receiver += no_receiver ? 1 : 0;
        lost.gps += no_gps ? 1 : 0;
        lost.of_link[sample.prn] += no_gps ? 1 : 0;
        if (after_gap)
            sample.start = ARC_AFTER_GAP;
        after_gap = no_receiver || no_gps;
        if (!after_gap)
            d->samples.items[kept++] = sample;
    }
    lost.either = d->samples.count - kept;
    d->samples.count = kept;
    return lost;
}

static void tell_of_unplaced(const receiver_day *d, const unplaced *lost) {
    bool many = lost->either * 20 > d->samples.count;
    ionturb_message_kind kind = many ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE;
    SCOPED(buffer) prns = {0};
    for (int prn = 0; prn <= RINEX_HIGHEST_PRN; prn++)
        if (lost->of_link[prn])
            buffer_printf(&prns, "%s%d", prns.size ? ", " : "", prn);
    if (lost->gps)
        notice(d->notes, kind,
               "dropped %s records for which the SP3 files have no GPS orbit (PRN %s)",
               with_commas(lost->gps).text, buffer_text(&prns));
    if (lost->receiver)
        notice(d->notes, kind,
               "dropped %s records at times that the satellite's own orbit does not cover",
               with_commas(lost->receiver).text);
}

/* A neighbouring day's orbits reach a few minutes into this one. That is not having them. */
static bool is_nearly_all(size_t part, size_t whole) { return part * 10 > whole * 9; }

static bool place_samples_in_space(receiver_day *d, failure *why) {
    static const platform NOWHERE = {.name = "?"};
    double misfit_m_per_s = NAN;
    size_t count = d->samples.count;
    const platform *chosen = choose_platform(&d->sky, d->samples.items, count, &misfit_m_per_s);
    d->receiver_km = allocate(d->epochs_gps_us.count, sizeof *d->receiver_km, why);
    if (!d->receiver_km)
        return false;
    locate_samples(&d->sky, chosen ? chosen : &NOWHERE, &d->epochs_gps_us, &d->samples,
                   d->receiver_km);
    unplaced lost = drop_unplaced(d);
    bool lacks_gps = is_nearly_all(lost.gps, count),
         lacks_own = is_nearly_all(lost.receiver, count);
    if (!chosen || lacks_gps || lacks_own)
        return fail_without_orbits(d, lacks_gps, lacks_own || !chosen, why);
    tell_of_platform(d, chosen, misfit_m_per_s);
    tell_of_unplaced(d, &lost);
    return true;
}

bool load_receiver_day(const loader *l, const source_list *sources, records *out, notices *notes,
                       failure *why) {
    SCOPED(receiver_day) d = {.sources = sources, .notes = notes, .day = sources->items[0].day};
    if (!read_files(&d, l->workers, why))
        return false;
    if (!d.main_file)
        return true;
    if (!d.samples.count)
        return FAIL_INPUT(why, "%s: no GPS satellite has phases on both frequencies on %s",
                          d.main_file->path, format_day(d.day, "-").text);
    if (text_same(l->tec_option, "abs-vertical"))
        notice(notes, IONTURB_MESSAGE_NOTICE,
               "RINEX gives relative slant TEC only, so ROTI comes from that");
    out->product = &RECEIVER_TEC;
    out->from = RECEIVER_TEC.baselines;
    out->simulated = d.simulated;
    return sort_link_samples(&d.samples, why) && list_epochs(&d.samples, &d.epochs_gps_us, why) &&
           cut_arcs_at_gaps(d.samples.items, d.samples.count, &d.epochs_gps_us, why) &&
           place_samples_in_space(&d, why) &&
           cut_arcs_at_slips(d.samples.items, d.samples.count, why) &&
           make_receiver_records(&d.samples, &d.epochs_gps_us, d.receiver_km, l->wanted, out, notes,
                                 why);
}
