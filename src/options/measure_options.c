/* The widths and thresholds of the columns beyond the paper, and of events. */
#include "options/option_parsers.h"

enum { MOST_LAG_MULTIPLES = 1000 };

typedef struct {
    double width_s[STRUCTURE_SCALES];
    size_t count;
} width_list;

static bool add_width(const option *o, char *item, void *target, failure *why) {
    width_list *list = target;
    return (list->count < STRUCTURE_SCALES || EXPECTED(why, "three widths")) &&
           parse_real(o, item, &list->width_s[list->count++], why);
}

/* double[STRUCTURE_SCALES] */
static bool parse_widths(const option *o, const char *value, void *target, failure *why) {
    width_list list = {0};
    if (!each_item(o, value, &list, add_width, why))
        return false;
    for (size_t i = 0; i < list.count; i++)
        ((double *)target)[i] = list.width_s[i];
    return list.count == STRUCTURE_SCALES || EXPECTED(why, "three widths");
}

/* measure_settings */
static bool parse_lags(const option *o, const char *value, void *target, failure *why) {
    measure_settings *m = target;
    range lags_s;
    if (!parse_span(o, value, &lags_s, why))
        return false;
    m->shortest_lag_s = lags_s.low;
    m->longest_lag_s = lags_s.high;
    return (lags_s.high >= 2 * lags_s.low && lags_s.high <= MOST_LAG_MULTIPLES * lags_s.low) ||
           EXPECTED(why, "a longest lag of 2 to %d times the shortest", MOST_LAG_MULTIPLES);
}

/* double[2] */
static bool parse_night(const option *o, const char *value, void *target, failure *why) {
    double *ends_h = target;
    range hours;
    if (!parse_hours(o, value, &hours, why))
        return false;
    ends_h[0] = hours.low;
    ends_h[1] = hours.high;
    return true;
}

#define MORE_COLUMNS "More columns", COMPUTING
#define EVENTS "Events", COMPUTING
#define SETTING(member) AT(method.measures.member)
#define WIDTHS_S 0.001, 86400

/* clang-format off */
const option MEASURE_OPTIONS[] = {
    {"background-window", "S", "window of Ne_background (275)",
     MORE_COLUMNS, parse_real, SETTING(background_window_s), WIDTHS_S},
    {"background-percentile", "P", "percentile of Ne_background (35)",
     MORE_COLUMNS, parse_real, SETTING(background_percentile), 0, 100},
    {"foreground-window", "S", "window of Ne_foreground (3)",
     MORE_COLUMNS, parse_real, SETTING(foreground_window_s), WIDTHS_S},
    {"residual-windows", "S,S,S", "windows of the three dNe columns (10,20,40)",
     MORE_COLUMNS, parse_widths, SETTING(residual_window_s), WIDTHS_S},
    {"gradient-windows", "S,S,S", "windows of the three Ne_grad columns (2,6,13)",
     MORE_COLUMNS, parse_widths, SETTING(gradient_window_s), WIDTHS_S},
    {"rms-window", "S", "window of Ne_rms (10)",
     MORE_COLUMNS, parse_real, SETTING(rms_window_s), WIDTHS_S},
    {"severity-window", "S", "window of the RODI behind severity (10)",
     MORE_COLUMNS, parse_real, SETTING(severity_window_s), WIDTHS_S},
    {"scaling-window", "S", "window of the structure functions (300)",
     MORE_COLUMNS, parse_real, SETTING(scaling_window_s), WIDTHS_S},
    {"lags", "S..S", "their lags: multiples of the first, up to the last (1..40)",
     MORE_COLUMNS, parse_lags, AT(method.measures), WIDTHS_S},
    {"link-elevation", "DEG", "the links' medians take those above this (30)",
     MORE_COLUMNS, parse_real, SETTING(link_elevation_deg), 0, 90},

    {"patch-latitude", "DEG", "patches lie poleward of this QD latitude (77)",
     EVENTS, parse_real, SETTING(patch_latitude_deg), 0, 90},
    {"patch-ratio", "X", "least ratio of foreground to background (2)",
     EVENTS, parse_real, SETTING(patch_ratio), 1, 1000},
    {"patch-join", "S", "a patch's rows are at most this far apart (2)",
     EVENTS, parse_real, SETTING(patch_joining_s), 0.001, 3600},
    {"patch-length", "KM", "least length of a patch (100)",
     EVENTS, parse_real, SETTING(patch_length_km), 0, 1e5},
    {"bubble-latitude", "DEG", "bubbles lie equatorward of this QD latitude (35)",
     EVENTS, parse_real, SETTING(bubble_latitude_deg), 0, 90},
    {"bubble-local-time", "H..H", "and at these local times (18..6)",
     EVENTS, parse_night, SETTING(bubble_local_time_h)},
    {"bubble-rms", "N", "least Ne_rms of a bubble's rows, in cm^-3 (1e4)",
     EVENTS, parse_real, SETTING(bubble_rms_cm3), 0, 1e9},
    {"bubble-join", "S", "a bubble's rows are less than this apart (30)",
     EVENTS, parse_real, SETTING(bubble_joining_s), 0.001, 3600},
    {"bubble-depth", "X", "least depth of a bubble (0.2)",
     EVENTS, parse_real, SETTING(bubble_depth), 0, 1},
    {"bubble-envelope", "S", "how far to either side its shoulders may lie (60)",
     EVENTS, parse_real, SETTING(bubble_envelope_s), 0.001, 3600},
    {"gap-steps", "N", "a tracking gap lasts more than so many steps (1.5)",
     EVENTS, parse_real, SETTING(gap_steps), 1, 1000},
    {"gap-longest", "S", "and at most this long (1200)",
     EVENTS, parse_real, SETTING(gap_longest_s), 0, 86400},
    {"gap-margin", "DEG", "with both ends this far above the elevation cut (5)",
     EVENTS, parse_real, SETTING(gap_margin_deg), 0, 90},
    {"event-margin", "S", "an event's highest indices come from within this (30)",
     EVENTS, parse_real, SETTING(around_event_s), 0, 3600},
    {0},
};
/* clang-format on */
