/* Equatorial bubbles: at night, the density is rough (after Huang et al. 2014) and lies well below
 * the lower of its shoulders. A smooth trough fails the first test, and a bump the second. */
#include <math.h>
#include <stdlib.h>

#include "events/kinds.h"
#include "events/runs.h"

static double shortest_window_s(const measure_settings *m) {
    double of_columns_s = MIN(m->foreground_window_s, m->rms_window_s);
    return MIN(of_columns_s, 2 * MIN(m->bubble_envelope_s, m->bubble_joining_s));
}

static double reach_s(const measure_settings *m) {
    return MAX(m->rms_window_s / 2, m->bubble_envelope_s + m->foreground_window_s / 2);
}

typedef enum { UP_TO_THE_ROW, FROM_THE_ROW_ON } side;

/* Lowers each row's envelope to the highest value within reach on one side. The queue holds the
 * rows that no nearer row has topped, so the highest is at its front. */
static void lower_to_shoulder(placed_series s, int64_t reach, side looking, size_t *queue,
                              double *envelope) {
    size_t front = 0, back = 0;
    for (size_t i = 0; i < s.count; i++) {
        size_t row = looking == UP_TO_THE_ROW ? i : s.count - 1 - i;
        if (isnan(s.value[row]))
            continue;
        while (back > front && s.value[queue[back - 1]] <= s.value[row])
            back--;
        queue[back++] = row;
        while (llabs(s.place[queue[front]] - s.place[row]) > reach)
            front++;
        envelope[row] = MIN(envelope[row], s.value[queue[front]]);
    }
}

static bool find_envelope(const ruled_track *ruled, const double *foreground,
                          const measure_settings *m, double *envelope, failure *why) {
    placed_series s = {ruled->place, foreground, ruled->along.count};
    OWNED size_t *queue = allocate(s.count, sizeof *queue, why);
    window both_sides;
    if (!queue ||
        !window_of(2 * m->bubble_envelope_s, ruled->along.step, WINDOW_PAPER, &both_sides, why))
        return false;
    for (size_t row = 0; row < s.count; row++)
        envelope[row] = INFINITY;
    lower_to_shoulder(s, both_sides.reach, UP_TO_THE_ROW, queue, envelope);
    lower_to_shoulder(s, both_sides.reach, FROM_THE_ROW_ON, queue, envelope);
    return true;
}

static bool is_in_region(const track *along, size_t row, const measure_settings *m) {
    double from_h = m->bubble_local_time_h[0], to_h = m->bubble_local_time_h[1];
    double lt_h = local_time_h(along, row);
    bool at_night = from_h <= to_h ? lt_h >= from_h && lt_h < to_h : lt_h >= from_h || lt_h < to_h;
    return at_night && fabs(along->values[TRACK_QD_LAT][row]) <= m->bubble_latitude_deg;
}

static bool judge(const ruled_track *ruled, const measure_settings *m, verdicts out, failure *why) {
    size_t count = ruled->along.count;
    OWNED double *foreground = allocate(count, sizeof *foreground, why);
    OWNED double *rms = allocate(count, sizeof *rms, why);
    OWNED double *envelope = allocate(count, sizeof *envelope, why);
    if (!foreground || !rms || !envelope ||
        !density_quantile(ruled, m->foreground_window_s, 0.5, foreground, why) ||
        !density_line(ruled, m->rms_window_s, (line_results){.rms_residual = rms}, why) ||
        !find_envelope(ruled, foreground, m, envelope, why))
        return false;
    for (size_t row = 0; row < count; row++) {
        bool observed = !isnan(rms[row]) && is_in_region(&ruled->along, row, m);
        out.mark[row] = !observed ? NAN : rms[row] >= m->bubble_rms_cm3 ? 1 : 0;
        out.size[row] = observed && envelope[row] > 0 ? 1 - foreground[row] / envelope[row] : NAN;
        out.change_cm3[row] = foreground[row] - envelope[row];
    }
    return true;
}

static double joining_s(const measure_settings *m, double slack_s) {
    return m->bubble_joining_s - slack_s;
}

static bool qualifies(event *run, double change_cm3, const measure_settings *m) {
    run->deficit_cm3 = -change_cm3;
    return run->size >= m->bubble_depth;
}

static const track_rule RULE = {shortest_window_s, reach_s, judge, joining_s, qualifies};

const event_kind EVENT_BUBBLE = {.name = "bubble",
                                 .label = "equatorial bubbles",
                                 .singular_label = "equatorial bubble",
                                 .size_label = "depth",
                                 .size_scale = {0.2, 1},
                                 .is_equatorial = true,
                                 .shape = SHAPE_TRACK,
                                 .measured = &COLUMN_NE,
                                 .needs = COLUMNS(&COLUMN_NE, &COLUMN_LAT, &COLUMN_LON,
                                                  &COLUMN_RADIUS, &COLUMN_QD_LAT, &COLUMN_MLT),
                                 .on_track = &RULE};
