#include <stdlib.h>

#include "events/runs.h"
#include "unit.h"

enum { N = 8000, STEP_US = 500000 };
#define STEP_DEG 0.032
#define RADIUS_M 6.8e6

static int64_t unix_us[N], slot[N];
static double values[TRACK_COLUMNS][N], mark[N];
static double foreground[N], background[N], rms[N];

/* Along the equator from midnight at Greenwich, with holes or humps of many lengths, small gaps in
 * time, and ESA's jitter. The QD latitude swings across the edges of both regions. */
static track make_track(double least_factor, double most_factor) {
    track along = {.step = {.step_us = STEP_US}, .count = N, .unix_us = unix_us};
    double factor = 1;
    for (size_t i = 0; i < N; i++) {
        slot[i] = i ? slot[i - 1] + (random_between(0, 1) < 0.004 ? 6 : 1) : 0;
        unix_us[i] = slot[i] * STEP_US + slot[i] % 2 * 1000;
        if (random_between(0, 1) < (factor == 1 ? 0.012 : 0.03))
            factor = factor == 1 ? random_between(least_factor, most_factor) : 1;
        values[TRACK_DENSITY][i] = i % 256 < 2 ? NAN : 5e5 * factor + random_between(0, 1e3);
        values[TRACK_LAT][i] = 0;
        values[TRACK_LON][i] = STEP_DEG * (double)slot[i] - 170;
        values[TRACK_RADIUS][i] = RADIUS_M;
        values[TRACK_QD_LAT][i] = 90 * sin((double)i / 400);
    }
    for (size_t c = 0; c < TRACK_COLUMNS; c++)
        along.values[c] = values[c];
    return along;
}

static void search(const event_kind *kind, track along, track_findings *found) {
    SCOPED(ruled_track) ruled = {0};
    failure why;
    assert_true(rule_track(&along, &ruled, &why));
    assert_true(density_quantile(&ruled, 3, 0.5, foreground, &why));
    assert_true(density_quantile(&ruled, 275, 0.35, background, &why));
    assert_true(density_line(&ruled, 10, (line_results){.rms_residual = rms}, &why));
    assert_true(search_track(kind, &ruled, &USUAL_MEASURES, mark, found, &why));
}

/* The rule as the manual words it, with no thought of speed. */
typedef struct {
    bool (*counts)(size_t row);
    double (*size)(size_t row);
    int64_t most_slots_apart;
    double least_km, least_size;
} plain_rule;

static void hold_against(const plain_rule *rule, const event_list *found) {
    size_t listed = 0;
    for (size_t first = 0; first < N; first++) {
        if (!rule->counts(first))
            continue;
        size_t last = first;
        for (size_t row = first; row < N && slot[row] - slot[last] <= rule->most_slots_apart; row++)
            last = rule->counts(row) ? row : last;
        double size = -INFINITY;
        for (size_t row = first; row <= last; row++)
            size = fmax(size, rule->size(row));
        double km = (double)(slot[last] - slot[first]) * STEP_DEG * M_PI / 180 * RADIUS_M / 1e3;
        bool is_event = km >= rule->least_km && size >= rule->least_size;
        assert_near(mark[first], is_event, 0);
        if (is_event) {
            assert_true(listed < found->count);
            const event *e = &found->items[listed++];
            assert_int_equal(e->start_us, unix_us[first]);
            assert_int_equal(e->end_us, unix_us[last]);
            assert_near(e->size, size, 0);
            assert_near(e->length_km, km, 1e-6);
        }
        first = last;
    }
    assert_int_equal(listed, found->count);
    assert_true(listed >= 5);
}

static double ratio(size_t row) {
    return fabs(values[TRACK_QD_LAT][row]) >= 77 ? foreground[row] / background[row] : NAN;
}

static bool is_doubled(size_t row) { return ratio(row) >= 2; }

static void patches_are_those_of_the_plain_rule(void **state) {
    (void)state;
    SCOPED(track_findings) found = {0};
    search(&EVENT_PATCH, make_track(1.5, 4), &found);
    hold_against(&(plain_rule){is_doubled, ratio, 4, 100, 0}, &found.events);
}

static bool is_at_equatorial_night(size_t row) {
    double lt_h = fmod(24 + (double)unix_us[row] / 3.6e9 + values[TRACK_LON][row] / 15, 24);
    return fabs(values[TRACK_QD_LAT][row]) <= 35 && (lt_h >= 18 || lt_h < 6);
}

static bool is_rough(size_t row) { return is_at_equatorial_night(row) && rms[row] >= 1e4; }

static double depth(size_t row) {
    double before = -INFINITY, after = -INFINITY;
    for (size_t i = 0; i < N; i++)
        if (llabs(slot[i] - slot[row]) <= 120) {
            before = i <= row ? fmax(before, foreground[i]) : before;
            after = i >= row ? fmax(after, foreground[i]) : after;
        }
    return is_at_equatorial_night(row) && !isnan(rms[row])
               ? 1 - foreground[row] / fmin(before, after)
               : NAN;
}

static void bubbles_are_those_of_the_plain_rule(void **state) {
    (void)state;
    SCOPED(track_findings) found = {0};
    search(&EVENT_BUBBLE, make_track(0.3, 0.95), &found);
    hold_against(&(plain_rule){is_rough, depth, 59, 0, 0.2}, &found.events);
}

static void distance_passes_over_a_missing_position(void **state) {
    (void)state;
    SCOPED(ruled_track) ruled = {0};
    failure why;
    track along = make_track(1, 1);
    values[TRACK_LAT][0] = values[TRACK_LAT][50] = values[TRACK_RADIUS][51] = NAN;
    assert_true(rule_track(&along, &ruled, &why));
    for (size_t i = 0; i < N; i++) {
        double km = (double)(slot[i] - slot[1]) * STEP_DEG * M_PI / 180 * RADIUS_M / 1e3;
        assert_near(ruled.distance_km[i], i == 0 || i == 50 || i == 51 ? NAN : km, 1e-6);
    }
}

int run_events_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(patches_are_those_of_the_plain_rule),
        cmocka_unit_test(bubbles_are_those_of_the_plain_rule),
        cmocka_unit_test(distance_passes_over_a_missing_position),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
