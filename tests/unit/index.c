#include <stdlib.h>
#include <string.h>

#include "index/cadence.h"
#include "index/histogram.h"
#include "index/quantile.h"
#include "index/window.h"
#include "unit.h"

enum { N = 3000, STEP_US = 500000 };

/* Two passes over the window, in extended precision. */
static double plain_index(const int64_t *slot, const double *rate, size_t k, int64_t j) {
    long double sum = 0, squares = 0, n = 0;
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < N; i++) {
            if (llabs(slot[i] - slot[k]) > j || isnan(rate[i]))
                continue;
            if (pass)
                squares += (rate[i] - sum / n) * (rate[i] - sum / n);
            else
                sum += rate[i], n++;
        }
    return n > (long double)j ? (double)sqrtl(squares / (n - 1)) : NAN;
}

static void windows_of_any_width_survive_gaps_spikes_and_steep_trends(void **state) {
    (void)state;
    static int64_t time_us[N], slot[N];
    static double value[N], rate[N], out[6][N];
    for (size_t i = 0; i < N; i++) {
        slot[i] =
            i ? slot[i - 1] + (random_between(0, 1) < 0.01 ? (int64_t)random_between(2, 40) : 1)
              : 0;
        time_us[i] = slot[i] * STEP_US + slot[i] % 2 * 1000;
        value[i] = random_between(0, 1) < 0.03
                       ? NAN
                       : 1e6 * (double)slot[i] + random_between(0, 1) + (i == 700 ? 1e12 : 0);
    }
    for (size_t i = 0; i < N; i++)
        rate[i] = i + 1 < N && slot[i + 1] == slot[i] + 1 ? 2 * (value[i + 1] - value[i]) : NAN;
    for (const double *width_s = (const double[]){1, 10, 10.7, 600, 0}; *width_s > 0; width_s++) {
        window w;
        failure why;
        assert_true(window_of(*width_s, (cadence){.step_us = STEP_US}, WINDOW_PAPER, &w, &why));
        find_rates(time_us, value, N, w.steps, out[0]);
        assert_true(slide_window(time_us, value, out[0], N, w,
                                 (window_results){out[1], out[2], out[3], out[4]}, &why));
        assert_true(slide_window(time_us, value, out[0], N, w, (window_results){out[5]}, &why));
        for (size_t k = 0; k < N; k++) {
            double wanted = plain_index(slot, rate, k, (int64_t)*width_s);
            assert_near(out[0][k], rate[k], 0);
            assert_near(out[1][k], wanted, 1e-11 * wanted);
            assert_near(out[5][k], out[1][k], 0);
        }
    }
}

static void the_step_comes_from_the_times(void **state) {
    (void)state;
    const int64_t time_us[] = {4000000,  14000000, 23990000, 34000000, 44000000, 47000000,
                               48000000, 49001000, 50000000, 60000000, 61000000};
    cadence_list found = {0};
    failure why;
    assert_true(find_cadences(time_us, 11, (const int64_t[]){1000000, 10000000, 0}, &found, &why));
    OWNED cadence *steps = found.items;
    assert_int_equal(found.count, 2);
    assert_int_equal(steps[0].step_us, 10000000);
    assert_int_equal(steps[1].step_us, 1000000);
    assert_int_equal(steps[1].from_us, 47000000);
}

static int compare_doubles(const void *a, const void *b) {
    return COMPARE(*(const double *)a, *(const double *)b);
}

static double plain_quantile(const double *sorted, size_t count, double share) {
    double place = share * (double)(count - 1);
    size_t below = (size_t)place;
    return sorted[below] +
           (place - (double)below) * (sorted[MIN(below + 1, count - 1)] - sorted[below]);
}

static void quantiles_match_a_sort(void **state) {
    (void)state;
    static const double SHARES[] = {0, 0.25, 0.5, 0.75, 1};
    for (size_t count = 1; count < 400; count++) {
        double values[400], sorted[400], got[5];
        for (size_t i = 0; i < count; i++)
            sorted[i] = values[i] = count % 3 ? random_between(-1, 1) : floor(random_between(0, 3));
        qsort(sorted, count, sizeof *sorted, compare_doubles);
        find_quantiles(values, count, SHARES, 5, got);
        for (int q = 0; q < 5; q++)
            assert_near(got[q], plain_quantile(sorted, count, SHARES[q]), 1e-15);
    }
}

static void histograms_merge_exactly_and_keep_quantiles_within_one_percent(void **state) {
    (void)state;
    enum { COUNT = 300000, PARTS = 3 };
    static double values[COUNT];
    for (int sign = -1; sign <= 1; sign += 2) {
        histogram part[PARTS] = {{0}}, forward = {0}, backward = {0}, loaded = {0};
        SCOPED(buffer) a = {0};
        SCOPED(buffer) b = {0};
        failure why;
        for (size_t i = 0; i < COUNT; i++) /* a third are equal, to carry into the third digit */
            values[i] = sign * (i % 3 ? pow(10, random_between(-4, 6)) : 7.7);
        for (size_t p = 0; p < PARTS; p++)
            assert_true(
                histogram_add(&part[p], values + p * (COUNT / PARTS), COUNT / PARTS, 0, &why));
        for (size_t p = 0; p < PARTS; p++)
            assert_true(histogram_merge(&forward, &part[p], &why) &&
                        histogram_merge(&backward, &part[PARTS - 1 - p], &why));
        histogram_save(&forward, &a);
        histogram_save(&backward, &b);
        assert_int_equal(a.size, b.size);
        assert_memory_equal(a.data, b.data, a.size);
        bytes stored = buffer_bytes(&a);
        assert_true(histogram_load(&loaded, &stored, &why));
        bin got = histogram_describe(&loaded);
        qsort(values, COUNT, sizeof *values, compare_doubles);
        assert_int_equal(got.count, COUNT);
        assert_near(got.share_above, sign > 0, 0);
        assert_near(got.p25 / plain_quantile(values, COUNT, 0.25), 1, 0.008);
        assert_near(got.median / plain_quantile(values, COUNT, 0.5), 1, 0.008);
        assert_near(got.p75 / plain_quantile(values, COUNT, 0.75), 1, 0.008);
        for (histogram **h =
                 (histogram *[]){part, part + 1, part + 2, &forward, &backward, &loaded, NULL};
             *h; h++)
            histogram_free(*h);
    }
}

/* Added one by one, no value can follow the one before it into an open page. */
static void a_run_of_values_is_counted_as_they_are_one_by_one(void **state) {
    (void)state;
    enum { COUNT = 40000 };
    static const double SIZES[] = {0,      0x1p-41, 0x1p-40, 1,        300,
                                   0x1p58, 0x1p59,  1e30,    INFINITY, NAN};
    static double values[COUNT];
    double size = 0;
    for (size_t i = 0; i < COUNT; i++) {
        if (i % 5 == 0)
            size = SIZES[(int)random_between(0, 10)] * (random_between(0, 1) < 0.5 ? -1 : 1);
        values[i] = size * (i % 5 < 3 ? 1.2 : random_between(1, 2));
    }
    SCOPED(histogram) at_once = {0};
    SCOPED(histogram) singly = {0};
    failure why;
    assert_true(histogram_add(&at_once, values, COUNT, 1.5, &why));
    for (size_t i = 0; i < COUNT; i++)
        assert_true(histogram_add(&singly, &values[i], 1, 1.5, &why));
    assert_int_equal(at_once.count, singly.count);
    assert_int_equal(at_once.above, singly.above);
    assert_int_equal(at_once.pages.count, singly.pages.count);
    assert_memory_equal(at_once.pages.items, singly.pages.items,
                        singly.pages.count * sizeof(histogram_page));
}

/* With some number of pages before it, the carry's page makes their list grow, and so move. */
static void no_value_is_lost_after_a_carry(void **state) {
    (void)state;
    double values[300];
    for (size_t others = 0; others < 10; others++) {
        for (size_t i = 0; i < COUNT_OF(values); i++)
            values[i] = i < others ? ldexp(2, (int)i) : 1;
        SCOPED(histogram) h = {0};
        failure why;
        assert_true(histogram_add(&h, values, COUNT_OF(values), 0, &why));
        const histogram_page *ones = &h.pages.items[0], *carried = &h.pages.items[1];
        assert_int_equal(ones->count[0] + 256 * carried->count[0], COUNT_OF(values) - others);
    }
}

static void lower_edges_belong_to_their_bin(void **state) {
    (void)state;
    uint16_t cell[6];
    find_cells(GRID_MAGNETIC, (const double[]){-90, 90, 40, 39.9999, NAN, 0},
               (const double[]){0, 24, 0.25, 23.9999, 1, NAN}, 6, cell);
    assert_memory_equal(
        cell, ((const uint16_t[]){0, 89 * 96, 65 * 96 + 1, 64 * 96 + 95, NO_CELL, NO_CELL}),
        sizeof cell);
}

int run_index_tests(void) {
    const struct CMUnitTest indices[] = {
        cmocka_unit_test(windows_of_any_width_survive_gaps_spikes_and_steep_trends),
        cmocka_unit_test(the_step_comes_from_the_times),
        cmocka_unit_test(quantiles_match_a_sort),
        cmocka_unit_test(histograms_merge_exactly_and_keep_quantiles_within_one_percent),
        cmocka_unit_test(a_run_of_values_is_counted_as_they_are_one_by_one),
        cmocka_unit_test(no_value_is_lost_after_a_carry),
        cmocka_unit_test(lower_edges_belong_to_their_bin)};
    return cmocka_run_group_tests(indices, NULL, NULL);
}
