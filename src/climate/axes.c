#include "climate/axes.h"

#include <string.h>

#include "base/text.h"
#include "base/vector_math.h"

enum { MOST_BINS = 1440, MOST_WINDOW_CELLS = 2000000 };
/* From 1900-01-01 to the end of 2199, as date_is_valid has it. */
enum { EARLIEST_DAY = -25567, ALL_DAYS = 109573 };

static int month_of_day(int day) { return date_of_day(day).month; }
static int the_day_itself(int day) { return day; }

/* clang-format off */
const axis_kind AXIS_QD_LAT = {
    "qd-lat", "qd_lat", "Quasi-Dipole latitude", "QD latitude", "\u00B0",
    "Quasi-Dipole latitude of the bin's middle", "degree",
    .first_edge = -90, .span = 180, .usual_step = 2, .part = PLACE_QD_LAT};
const axis_kind AXIS_MLT = {
    "mlt", "mlt", "Magnetic local time (h)", "MLT", " h",
    "Magnetic local time of the bin's middle", "hour",
    .first_edge = 0, .span = 24, .usual_step = 0.25, .wraps = true, .part = PLACE_MLT};
const axis_kind AXIS_LAT = {
    "lat", "lat", "Latitude", "latitude", "\u00B0",
    "Geocentric latitude of the bin's middle", "degrees_north", "latitude",
    .first_edge = -90, .span = 180, .usual_step = 2, .part = PLACE_LAT};
const axis_kind AXIS_LON = {
    "lon", "lon", "Longitude", "longitude", "\u00B0",
    "Longitude of the bin's middle", "degrees_east", "longitude",
    .first_edge = -180, .span = 360, .usual_step = 5, .wraps = true, .part = PLACE_LON};
const axis_kind AXIS_LT = {
    "lt", "lt", "Local time (h)", "local time", " h",
    "Mean solar time of the bin's middle", "hour",
    .first_edge = 0, .span = 24, .usual_step = 1, .wraps = true, .part = PLACE_LT};
const axis_kind AXIS_MONTH = {
    "month", "month", "Month", "month", " months",
    "First month of the bin", "1",
    .first_edge = 1, .span = 12, .usual_step = 1, .of_day = month_of_day};
const axis_kind AXIS_DOY = {
    "doy", "doy", "Day of the year", "day of the year", " days of the year",
    "First day of the year in the bin", "1",
    .first_edge = 1, .span = 366, .usual_step = 1, .of_day = day_of_year};
const axis_kind AXIS_DATE = {
    "date", "date", "Date", "day", " days",
    "Start of the bin", "days since 1970-01-01", "time",
    .first_edge = EARLIEST_DAY, .span = ALL_DAYS, .usual_step = 1, .of_day = the_day_itself};
/* clang-format on */

static const axis_kind *const AXIS_KINDS[] = {&AXIS_QD_LAT, &AXIS_MLT,   &AXIS_LAT, &AXIS_LON,
                                              &AXIS_LT,     &AXIS_MONTH, &AXIS_DOY, &AXIS_DATE};

const axis_pair USUAL_GRIDS[GRID_COUNT] = {
    [GRID_MAGNETIC] = {{{&AXIS_QD_LAT, ROW_HEIGHT_DEG}, {&AXIS_MLT, 0.25}}},
    [GRID_GEOGRAPHIC] = {{{&AXIS_LAT, ROW_HEIGHT_DEG}, {&AXIS_LON, 5}}}};

static bool parse_step(const char *text, axis *a, failure *why) {
    const axis_kind *kind = a->kind;
    double finest = kind->of_day ? 1 : kind->span / MOST_BINS;
    if (text_to_double(text, &a->step) && a->step >= finest && a->step <= kind->span &&
        (!kind->of_day || a->step == floor(a->step)))
        return true;
    return FAIL_USAGE(why, "expected a %sstep from %.3g to %g for %s", kind->of_day ? "whole " : "",
                      finest, kind->span, kind->name);
}

bool parse_axis(const char *text, axis *a, failure *why) {
    stamp name;
    size_t length = strcspn(text, ":");
    text_copy(name.text, MIN(length + 1, sizeof name.text), text);
    for (size_t i = 0; i < COUNT_OF(AXIS_KINDS); i++) {
        const axis_kind *kind = AXIS_KINDS[i];
        if (text_same_ignoring_case(name.text, kind->name) ||
            text_same_ignoring_case(name.text, kind->stem)) {
            *a = (axis){kind, kind->usual_step};
            return !text[length] || parse_step(text + length + 1, a, why);
        }
    }
    return FAIL_USAGE(why, "expected two of qd-lat, mlt, lat, lon, lt, month, doy and date, each "
                           "with an optional step: lon:30,month");
}

stamp format_axis(axis a) {
    stamp text;
    double read_back = NAN;
    for (int digits = 15; read_back != a.step && digits <= 17; digits++) {
        text_format(text.text, sizeof text.text, "%s:%.*g", a.kind->name, digits, a.step);
        if (!text_to_double(text.text + strlen(a.kind->name) + 1, &read_back))
            break;
    }
    return text;
}

/* Steps of several days count from 1970-01-01, so that all shards agree on them. */
static double origin_of(axis a) {
    return a.kind == &AXIS_DATE ? floor(a.kind->first_edge / a.step) * a.step : a.kind->first_edge;
}

static double end_of(axis a) { return a.kind->first_edge + a.kind->span; }

int bins_of_axis(axis a) { return (int)ceil((end_of(a) - origin_of(a)) / a.step - 1e-6); }

double edge_of_bin(axis a, int index) {
    /* Rounded, so that three steps of 0.1 from -0.3 end at 0. */
    double edge = round((origin_of(a) + index * a.step) * 1e9) / 1e9 + 0.0;
    return index < bins_of_axis(a) ? edge : end_of(a);
}

int bin_of_day(axis a, int day) { return (int)((a.kind->of_day(day) - origin_of(a)) / a.step); }

VECTORISED static void find_wrapped(const double *coordinates, size_t count, double origin,
                                    double step, double period, double last,
                                    int32_t *restrict index) {
    for (size_t i = 0; i < count; i++) {
        double steps = wrap((coordinates[i] - origin) / step, period);
        steps = steps < last ? steps : last;
        index[i] = (int32_t)(fabs(coordinates[i]) <= 720 ? steps : -1);
    }
}

/* The north pole goes in the last bin. */
VECTORISED static void find_latitudes(const double *lat_deg, size_t count, double step_deg,
                                      double last, int32_t *restrict index) {
    for (size_t i = 0; i < count; i++) {
        double steps = (lat_deg[i] + 90) / step_deg;
        steps = steps < last ? steps : last;
        index[i] = (int32_t)(fabs(lat_deg[i]) <= 90 ? steps : -1);
    }
}

void find_bins(axis a, const double *coordinates, size_t count, int32_t *index) {
    double last = bins_of_axis(a) - 1;
    if (a.kind->wraps)
        find_wrapped(coordinates, count, origin_of(a), a.step, a.kind->span / a.step, last, index);
    else
        find_latitudes(coordinates, count, a.step, last, index);
}

stamp stem_of_grid(const axis_pair *g) {
    stamp stem;
    text_format(stem.text, sizeof stem.text, "%s_%s", g->axes[0].kind->stem, g->axes[1].kind->stem);
    return stem;
}

bool choose_grid(chosen_grids *grids, const char *first, const char *second, failure *why) {
    axis_pair g;
    if (!parse_axis(first, &g.axes[0], why) || !parse_axis(second, &g.axes[1], why))
        return false;
    if (g.axes[0].kind == g.axes[1].kind)
        return FAIL_USAGE(why, "expected two different axes");
    for (size_t i = 0; i < grids->count; i++)
        if (text_same(stem_of_grid(&grids->items[i]).text, stem_of_grid(&g).text))
            return FAIL_USAGE(why, "expected each pair of axes once, since its files are named so");
    if (grids->count == MOST_CHOSEN_GRIDS)
        return FAIL_USAGE(why, "expected at most %d grids", MOST_CHOSEN_GRIDS);
    grids->items[grids->count++] = g;
    return true;
}

uint32_t cells_of_grid(const axis_pair *g) {
    return (uint32_t)bins_of_axis(g->axes[0]) * (uint32_t)bins_of_axis(g->axes[1]);
}

bool window_of_grid(const axis_pair *g, int first_day, int last_day, grid_window *w, failure *why) {
    w->grid = *g;
    for (int which = 0; which < 2; which++) {
        axis a = g->axes[which];
        bool dated = a.kind == &AXIS_DATE;
        w->first[which] = dated ? bin_of_day(a, first_day) : 0;
        w->count[which] = dated ? bin_of_day(a, last_day) + 1 - w->first[which] : bins_of_axis(a);
    }
    return cells_of_window(w) <= MOST_WINDOW_CELLS ||
           FAIL_USAGE(why, "--grid %s,%s has %s bins, more than the limit of %s; take wider steps",
                      format_axis(g->axes[0]).text, format_axis(g->axes[1]).text,
                      with_commas(cells_of_window(w)).text, with_commas(MOST_WINDOW_CELLS).text);
}
