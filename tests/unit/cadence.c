#include "base/calendar.h"
#include "index/window.h"
#include "unit.h"

enum { MOST = 6000 };
static const int64_t NONE[] = {0}, HALF_SECOND[] = {500000, 0},
                     ONE_AND_TEN[] = {1000000, 10000000, 0};

typedef struct {
    int64_t us[MOST];
    size_t count;
} times;

/* Intervals that repeat. */
typedef struct {
    double seconds[6];
    size_t length;
} pattern;
#define PATTERN(...) ((pattern){{__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__}))})

static void add_times(times *t, size_t count, pattern intervals, int64_t grain_us) {
    double at_s = t->count ? seconds_of(t->us[t->count - 1]) : 0.1234;
    for (size_t i = 0; i < count; i++) {
        at_s += intervals.seconds[i % intervals.length];
        t->us[t->count++] = round_time(llround(at_s * 1e6), grain_us);
    }
}

static cadence only_cadence(const times *t, const int64_t *native_us) {
    cadence_list found = {0};
    assert_true(find_cadences(t->us, t->count, native_us, &found, NULL));
    assert_int_equal(found.count, 1);
    cadence only = found.items[0];
    release(found.items);
    return only;
}

static void assert_regular(double step_s, int64_t grain_us, const int64_t *native_us) {
    static times t;
    t.count = 0;
    add_times(&t, step_s < 0.1 ? 2000 : 200, PATTERN(step_s), grain_us);
    cadence c = only_cadence(&t, native_us);
    assert_false(c.uneven);
    assert_near(seconds_of(c.step_us), step_s, 5e-4 * step_s);
    for (size_t i = 1; i < t.count; i++)
        assert_true(are_consecutive(t.us[i] - t.us[i - 1], c));
}

static void any_regular_step_is_measured_also_in_rounded_times(void **state) {
    (void)state;
    const double near_round_s[] = {0.5004, 0.48, 1.001, 1.09, 10.01, 60};
    const int64_t *natives[] = {NONE, HALF_SECOND, ONE_AND_TEN};
    for (size_t n = 0; n < COUNT_OF(natives); n++)
        for (int64_t grain_us = 1; grain_us <= 1000; grain_us *= 1000) {
            for (int hz = 1; hz <= 128; hz++)
                assert_regular(1.0 / hz, grain_us, natives[n]);
            for (int i = 0; i < 100; i++)
                assert_regular(exp(random_between(log(1.0 / 128), log(60))), grain_us, natives[n]);
            for (size_t i = 0; i < COUNT_OF(near_round_s); i++)
                assert_regular(near_round_s[i], grain_us, natives[n]);
        }
}

static void a_window_holds_a_whole_number_of_rounded_steps(void **state) {
    (void)state;
    static times t;
    for (int hz = 1; hz <= 128; hz++) {
        window w;
        t.count = 0;
        add_times(&t, 30 * (size_t)hz, PATTERN(1.0 / hz), 1000);
        assert_true(window_of(10, only_cadence(&t, NONE), WINDOW_PAPER, &w, NULL));
        assert_int_equal(w.half_width, 5 * hz);
    }
}

static void a_native_step_survives_jitter_and_missing_records(void **state) {
    (void)state;
    const pattern patterns[] = {PATTERN(0.499, 0.501), PATTERN(0.499, 1.001, 0.499, 0.5, 0.5),
                                PATTERN(0.48, 0.52, 0.5), PATTERN(0.003, 0.497)};
    static times t;
    for (size_t p = 0; p < COUNT_OF(patterns); p++) {
        t.count = 0;
        add_times(&t, 502, patterns[p], 1000);
        cadence c = only_cadence(&t, HALF_SECOND);
        assert_int_equal(c.step_us, 500000);
        assert_false(c.uneven);
    }
}

static void data_are_uneven_below_four_steps_in_five(void **state) {
    (void)state;
    static times t;
    t.count = 0;
    add_times(&t, 601, PATTERN(1, 1, 1, 1, 1, 2.5), 1000);
    assert_false(only_cadence(&t, NONE).uneven);
    t.count = 0;
    add_times(&t, 401, PATTERN(1, 1, 1, 2.5), 1000);
    add_times(&t, 1, PATTERN(5000), 1000);
    add_times(&t, 400, PATTERN(1, 1, 1, 2.5), 1000);
    const int64_t *natives[] = {NONE, ONE_AND_TEN};
    for (size_t n = 0; n < COUNT_OF(natives); n++) {
        cadence c = only_cadence(&t, natives[n]);
        assert_true(c.uneven);
        assert_int_equal(c.step_us, 1375000);
        assert_true(are_consecutive(2750000, c) && !are_consecutive(2750001, c));
    }
}

static void a_step_that_lasts_starts_a_part_and_missing_records_do_not(void **state) {
    (void)state;
    static times t;
    t.count = 0;
    add_times(&t, 30, PATTERN(10), 1000);
    add_times(&t, 300, PATTERN(1), 1000);
    add_times(&t, 5, PATTERN(2), 1000);
    add_times(&t, 300, PATTERN(1), 1000);
    add_times(&t, 400, PATTERN(0.0625), 1000);
    cadence_list found = {0};
    assert_true(find_cadences(t.us, t.count, NONE, &found, NULL));
    OWNED cadence *parts = found.items;
    assert_int_equal(found.count, 3);
    assert_int_equal(parts[0].step_us, 10000000);
    assert_int_equal(parts[1].step_us, 1000000);
    assert_int_equal(parts[1].from_us, t.us[29]);
    assert_int_equal(parts[2].step_us, 62500);
    assert_int_equal(parts[2].from_us, t.us[634]);
}

static void links_may_share_epochs_roughly_or_not_at_all(void **state) {
    (void)state;
    const pattern patterns[] = {PATTERN(0.002, 0.003, 0.995), PATTERN(0.3, 0.7), PATTERN(0.5)};
    static times link, epochs;
    link.count = 0;
    add_times(&link, 100, PATTERN(1), 1000);
    for (size_t p = 0; p < COUNT_OF(patterns); p++) {
        cadence_list found = {0};
        epochs.count = 0;
        add_times(&epochs, 300, patterns[p], 1000);
        assert_true(
            find_link_cadences(epochs.us, epochs.count, link.us, link.count, NONE, &found, NULL));
        OWNED cadence *parts = found.items;
        assert_int_equal(found.count, 1);
        assert_int_equal(parts[0].step_us, 1000000);
        assert_false(parts[0].uneven);
    }
}

int run_cadence_tests(void) {
    const struct CMUnitTest cadences[] = {
        cmocka_unit_test(any_regular_step_is_measured_also_in_rounded_times),
        cmocka_unit_test(a_window_holds_a_whole_number_of_rounded_steps),
        cmocka_unit_test(a_native_step_survives_jitter_and_missing_records),
        cmocka_unit_test(data_are_uneven_below_four_steps_in_five),
        cmocka_unit_test(a_step_that_lasts_starts_a_part_and_missing_records_do_not),
        cmocka_unit_test(links_may_share_epochs_roughly_or_not_at_all)};
    return cmocka_run_group_tests(cadences, NULL, NULL);
}
