#include <stdlib.h>

#include "index/link_median.h"
#include "index/running_line.h"
#include "index/running_quantile.h"
#include "index/structure_function.h"
#include "unit.h"

enum { N = 6000, SPIKE_ROW = 700 };

static int64_t slot[N];
static double value[N], x_km[N], first_result[N], second_result[N];
static const placed_series SERIES = {slot, value, N};

/* Short and long gaps, missing values, and one value a million times too large. */
static void spoil(void) {
    for (size_t i = 0; i < N; i++)
        if (random_between(0, 1) < 0.03)
            value[i] = NAN;
    value[SPIKE_ROW] = 1e11;
}

static void make_slots(void) {
    for (size_t i = 1; i < N; i++) {
        int64_t gap = random_between(0, 1) < 0.005 ? (int64_t)random_between(1, 40) : 0;
        slot[i] = slot[i - 1] + 1 + gap + (i == 5000 ? 1000000000 : 0);
        x_km[i] = 6e5 + 3.8 * (double)(slot[i] % 1000000000);
    }
    x_km[0] = 6e5;
}

static void make_rough_series(void) {
    make_slots();
    double walk = 1e5;
    for (size_t i = 0; i < N; i++) {
        walk += random_between(-300, 300);
        value[i] = i % 1000 < 100 ? round(walk / 500) * 500 : walk; /* with ties */
    }
    spoil();
}

static cadence every(double step_s) { return (cadence){.step_us = llround(step_s * 1e6)}; }

static window window_with(int64_t j) {
    return (window){.half_width = j, .reach = j, .fewest = j + 1};
}

static size_t plain_window(size_t k, int64_t j, size_t *rows) {
    size_t count = 0;
    for (size_t i = k > (size_t)j ? k - (size_t)j : 0; i < N && i <= k + (size_t)j; i++)
        if (llabs(slot[i] - slot[k]) <= j && !isnan(value[i]))
            rows[count++] = i;
    return count;
}

static int compare_doubles(const void *a, const void *b) {
    return COMPARE(*(const double *)a, *(const double *)b);
}

static double sorted_quantile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, compare_doubles);
    double rank = share * (double)(count - 1);
    double below = values[(size_t)floor(rank)], above = values[(size_t)ceil(rank)];
    return below + (rank - floor(rank)) * (above - below);
}

static void running_quantiles_equal_those_of_sorted_windows(void **state) {
    (void)state;
    static const struct {
        int64_t j;
        double share;
    } CASES[] = {{1, 0.5}, {3, 0.5}, {10, 0}, {10, 1}, {275, 0.35}};
    static size_t rows[N];
    static double inside[N];
    failure why;
    make_rough_series();
    for (size_t c = 0; c < COUNT_OF(CASES); c++) {
        assert_true(
            running_quantile(SERIES, window_with(CASES[c].j), CASES[c].share, first_result, &why));
        for (size_t k = 0; k<N; k += CASES[c].j> 100 ? 13 : 1) {
            size_t count = plain_window(k, CASES[c].j, rows);
            for (size_t i = 0; i < count; i++)
                inside[i] = value[rows[i]];
            bool enough = (int64_t)count > CASES[c].j;
            assert_near(first_result[k],
                        enough ? sorted_quantile(inside, count, CASES[c].share) : NAN, 0);
        }
    }
}

/* Three passes over the window, in extended precision. */
static void plain_line(const size_t *rows, size_t count, double *slope, double *rms) {
    long double mean_x = 0, mean_y = 0, xx = 0, xy = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        mean_x += x_km[rows[i]] / (long double)count;
        mean_y += value[rows[i]] / (long double)count;
    }
    for (size_t i = 0; i < count; i++) {
        xx += (x_km[rows[i]] - mean_x) * (x_km[rows[i]] - mean_x);
        xy += (x_km[rows[i]] - mean_x) * (value[rows[i]] - mean_y);
    }
    for (size_t i = 0; i < count; i++) {
        long double residual = value[rows[i]] - mean_y - xy / xx * (x_km[rows[i]] - mean_x);
        squares += residual * residual;
    }
    *slope = (double)(xy / xx);
    *rms = (double)sqrtl(squares / (long double)count);
}

static void running_lines_equal_plain_fits(void **state) {
    (void)state;
    static const int64_t HALF_WIDTHS[] = {2, 10, 60};
    static size_t rows[N];
    failure why;
    make_rough_series();
    for (size_t c = 0; c < COUNT_OF(HALF_WIDTHS); c++) {
        int64_t j = HALF_WIDTHS[c];
        assert_true(running_line(SERIES, x_km, window_with(j),
                                 (line_results){first_result, second_result}, &why));
        for (size_t k = 0; k < N; k++) {
            size_t count = plain_window(k, j, rows);
            double slope = NAN, rms = NAN;
            if ((int64_t)count > j)
                plain_line(rows, count, &slope, &rms);
            assert_near(first_result[k], slope, 1e-9 * (fabs(slope) + rms));
            assert_near(second_result[k], rms, 1e-9 * rms + 0.01);
        }
    }
}

static double plain_structure_function(size_t k, int64_t j, int64_t lag, double order) {
    static size_t rows[N];
    size_t count = plain_window(k, j, rows), pairs = 0;
    long double sum = 0;
    for (size_t a = 0; a < count; a++)
        for (size_t b = a; b < count && slot[rows[b]] <= slot[rows[a]] + lag; b++)
            if (slot[rows[b]] == slot[rows[a]] + lag) {
                sum += pow(fabs(value[rows[b]] - value[rows[a]]), order);
                pairs++;
            }
    return 2 * (int64_t)pairs >= 2 * j + 1 - lag ? (double)(sum / (long double)pairs) : NAN;
}

static double plain_exponent(size_t k, const lag_set *lags, double order) {
    double n = (double)lags->count, x = 0, y = 0, xx = 0, xy = 0;
    for (size_t i = 0; i < lags->count; i++) {
        double log_lag = log((double)lags->steps[i]);
        double log_s = log(plain_structure_function(k, lags->half_width, lags->steps[i], order));
        x += log_lag;
        y += log_s;
        xx += log_lag * log_lag;
        xy += log_lag * log_s;
    }
    return isfinite(y) ? (n * xy - x * y) / (n * xx - x * x) : NAN;
}

static void find_exponents(double longest_s, int64_t half_width, lag_set *lags) {
    failure why;
    team workers;
    team_start(&workers, 2, NULL);
    assert_true(choose_lags(1, longest_s, (double)half_width, every(0.5), lags, &why));
    assert_true(scaling_exponents(SERIES, lags, first_result, second_result, &workers, &why));
}

static void structure_functions_equal_plain_sums_over_pairs(void **state) {
    (void)state;
    failure why;
    team workers;
    lag_set lags;
    team_start(&workers, 1, NULL);
    make_rough_series();
    assert_true(choose_lag(3.5, 20, every(0.5), &lags, &why));
    assert_true(structure_function(SERIES, &lags, 2.5, first_result, &workers, &why));
    for (size_t k = 0; k < N; k++) {
        double wanted = plain_structure_function(k, 20, 7, 2.5);
        assert_near(first_result[k], wanted, 1e-13 * wanted);
    }
    find_exponents(5, 30, &lags);
    for (size_t k = 0; k < N; k += 3) {
        assert_near(first_result[k], plain_exponent(k, &lags, 1), 1e-11);
        assert_near(second_result[k], plain_exponent(k, &lags, 2), 1e-11);
    }
}

static double median_of_present(double *values) {
    size_t count = 0;
    for (size_t i = 0; i < N; i++)
        if (!isnan(values[i]))
            values[count++] = values[i];
    assert_true(count > N / 2);
    return sorted_quantile(values, count, 0.5);
}

static void a_ramp_scales_as_q_wherever_the_spike_is_out_of_the_window(void **state) {
    (void)state;
    lag_set lags;
    make_slots();
    for (size_t i = 0; i < N; i++)
        value[i] = 1e5 + 25 * (double)slot[i];
    spoil();
    find_exponents(40, 300, &lags);
    size_t checked = 0;
    for (size_t k = 0; k < N; k++)
        if (llabs(slot[k] - slot[SPIKE_ROW]) > 300 && !isnan(first_result[k])) {
            assert_near(first_result[k], 1, 1e-12);
            assert_near(second_result[k], 2, 1e-12);
            checked++;
        }
    assert_true(checked > N / 2);
}

/* Noise that is drawn for every slot, so that a gap hides steps and does not skip them. */
static void make_noise(double memory) {
    double level = 0;
    make_slots();
    for (size_t i = 0; i < N; i++) {
        for (int64_t step = i ? MIN(slot[i] - slot[i - 1], 100) : 1; step > 0; step--)
            level = memory * level + random_between(-100, 100) + random_between(-100, 100);
        value[i] = 1e5 + level;
    }
    spoil();
}

/* Ten independent windows: the medians scatter by about 0.02 q. */
static void a_random_walk_scales_as_half_q_and_white_noise_not_at_all(void **state) {
    (void)state;
    lag_set lags;
    make_noise(1);
    find_exponents(10, 300, &lags);
    assert_near(median_of_present(first_result), 0.5, 0.06);
    assert_near(median_of_present(second_result), 1, 0.12);
    make_noise(0);
    find_exponents(40, 300, &lags);
    assert_near(median_of_present(first_result), 0, 0.01);
    assert_near(median_of_present(second_result), 0, 0.02);
}

static void lags_are_whole_steps_that_fit_the_window(void **state) {
    (void)state;
    failure why;
    lag_set lags;
    assert_true(choose_lags(1, 40, 300, every(0.0625), &lags, &why));
    assert_int_equal(lags.count, 40);
    assert_int_equal(lags.steps[0], 16);
    assert_int_equal(lags.steps[39], 640);
    assert_false(choose_lags(1, 40, 300, every(15), &lags, &why));
    assert_false(choose_lags(1, 40, 38, every(1), &lags, &why));
    assert_false(choose_lags(1, 1.5, 300, every(0.5), &lags, &why));
    assert_false(
        choose_lags(1, 40, 300, (cadence){.step_us = 500000, .uneven = true}, &lags, &why));
}

/* A ramp of 3 a second, every 0.25 s and then every 2 s, with one infinite value. */
static void a_callers_arrays_have_windows_for_each_step(void **state) {
    (void)state;
    enum { FINE = 400, COUNT = 600, MIDDLE = 200, LATE = 500 };
    int64_t unix_us[COUNT];
    for (int64_t i = 0; i < COUNT; i++) {
        unix_us[i] = i < FINE ? 250000 * i : 250000 * FINE + 2000000 * (i - FINE);
        value[i] = i == 10 ? INFINITY : 3e-6 * (double)unix_us[i];
    }
    assert_int_equal(ionturb_running_quantile(unix_us, value, COUNT, 20, 0.25, first_result),
                     IONTURB_OK);
    assert_near(first_result[MIDDLE], value[MIDDLE] - 3 * 5, 1e-9);
    assert_near(first_result[LATE], value[LATE] - 3 * 5, 1e-9);
    assert_int_equal(ionturb_structure_function(unix_us, value, COUNT, 20, 2, 3, first_result),
                     IONTURB_OK);
    assert_near(first_result[20], 6 * 6 * 6, 1e-9);
    assert_near(first_result[LATE], 6 * 6 * 6, 1e-9);
    assert_int_equal(
        ionturb_scaling_exponents(unix_us, value, COUNT, 20, 1, 5, first_result, second_result),
        IONTURB_OK);
    assert_near(second_result[20], 2, 1e-9);
    assert_near(second_result[LATE], NAN, 0);

    assert_int_equal(ionturb_running_quantile(unix_us, value, COUNT, 1e9, 0.5, first_result),
                     IONTURB_OK);
    assert_int_equal(ionturb_structure_function(unix_us, value, COUNT, 1e9, 2, 1, first_result),
                     IONTURB_OK);
    assert_near(first_result[MIDDLE], NAN, 0);
    assert_int_equal(ionturb_running_quantile(unix_us, value, 0, 20, 0.5, first_result),
                     IONTURB_OK);
    assert_int_equal(ionturb_running_quantile(unix_us, value, COUNT, 0.3, 0.5, first_result),
                     IONTURB_ERROR_USAGE);
    assert_int_equal(ionturb_running_quantile(unix_us, value, COUNT, 20, 35, first_result),
                     IONTURB_ERROR_USAGE);
    unix_us[5] = unix_us[4];
    assert_int_equal(ionturb_running_quantile(unix_us, value, COUNT, 20, 0.5, first_result),
                     IONTURB_ERROR_USAGE);
}

static void link_medians_take_only_the_high_links_that_have_a_value(void **state) {
    (void)state;
    const uint32_t epoch[] = {0, 1, 2, 0, 1, 3, 0, 1, 0};
    const double elevation_deg[] = {40, 50, 30, 31, 29, 80, 60, 70, 45};
    const double roti[] = {5, 1, 9, 2, 100, NAN, 3, 2, NAN};
    const double wanted_count[] = {4, 2, 0, 1}, wanted_median[] = {3, 1.5, NAN, NAN};
    link_rows links = {epoch, elevation_deg, COUNT_OF(epoch), COUNT_OF(wanted_count)};
    failure why;
    count_high_links(links, 30, first_result);
    assert_true(median_of_high_links(links, 30, roti, second_result, &why));
    for (size_t i = 0; i < links.epochs; i++) {
        assert_near(first_result[i], wanted_count[i], 0);
        assert_near(second_result[i], wanted_median[i], 0);
    }
}

int run_running_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_quantiles_equal_those_of_sorted_windows),
        cmocka_unit_test(running_lines_equal_plain_fits),
        cmocka_unit_test(structure_functions_equal_plain_sums_over_pairs),
        cmocka_unit_test(a_ramp_scales_as_q_wherever_the_spike_is_out_of_the_window),
        cmocka_unit_test(a_random_walk_scales_as_half_q_and_white_noise_not_at_all),
        cmocka_unit_test(lags_are_whole_steps_that_fit_the_window),
        cmocka_unit_test(a_callers_arrays_have_windows_for_each_step),
        cmocka_unit_test(link_medians_take_only_the_high_links_that_have_a_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
