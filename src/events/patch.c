/* Polar cap patches: the density is at least twice its background (after Spicher et al. 2017). */
#include <math.h>

#include "events/kinds.h"

static double shortest_window_s(const measure_settings *m) {
    /* Rows must also come often enough to be joined. */
    return MIN(MIN(m->foreground_window_s, m->background_window_s), 2 * m->patch_joining_s);
}

static double reach_s(const measure_settings *m) {
    return MAX(m->foreground_window_s, m->background_window_s) / 2;
}

static bool judge(const ruled_track *ruled, const measure_settings *m, verdicts out, failure *why) {
    OWNED double *foreground = allocate(ruled->along.count, sizeof *foreground, why);
    OWNED double *background = allocate(ruled->along.count, sizeof *background, why);
    if (!foreground || !background ||
        !density_quantile(ruled, m->foreground_window_s, 0.5, foreground, why) ||
        !density_quantile(ruled, m->background_window_s, m->background_percentile / 100, background,
                          why))
        return false;
    for (size_t row = 0; row < ruled->along.count; row++) {
        bool in_cap = fabs(ruled->along.values[TRACK_QD_LAT][row]) >= m->patch_latitude_deg;
        bool observed = in_cap && background[row] > 0 && !isnan(foreground[row]);
        bool suspect = foreground[row] >= m->patch_ratio * background[row];
        out.mark[row] = !observed ? NAN : suspect ? 1 : 0;
        out.size[row] = observed ? foreground[row] / background[row] : NAN;
        out.change_cm3[row] = foreground[row] - background[row];
    }
    return true;
}

static double joining_s(const measure_settings *m, double slack_s) {
    return m->patch_joining_s + slack_s;
}

static bool qualifies(event *run, double change_cm3, const measure_settings *m) {
    run->excess_cm3 = change_cm3;
    return run->length_km >= m->patch_length_km;
}

static const track_rule RULE = {shortest_window_s, reach_s, judge, joining_s, qualifies};

const event_kind EVENT_PATCH = {.name = "patch",
                                .label = "polar cap patches",
                                .singular_label = "polar cap patch",
                                .size_label = "ratio to the background",
                                .size_scale = {2, 6},
                                .shape = SHAPE_TRACK,
                                .measured = &COLUMN_NE,
                                .needs = COLUMNS(&COLUMN_NE, &COLUMN_LAT, &COLUMN_LON,
                                                 &COLUMN_RADIUS, &COLUMN_QD_LAT, &COLUMN_MLT),
                                .on_track = &RULE};
