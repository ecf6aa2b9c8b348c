#include <erfa.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/date_parse.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/text.h"
#include "base/vector_math.h"
#include "unit.h"

static const char *spelt(double value, int decimals, char text[NUMBER_ROOM]) {
    number_batch batch = {.values = {value}, .decimals = decimals};
    spell_numbers(&batch, 1);
    put_number(text, &batch, 0);
    return text;
}

static void numbers_are_spelt_as_printf_does(void **state) {
    (void)state;
    char got[NUMBER_ROOM], wanted[NUMBER_ROOM];
    for (int round = 0; round < 4000; round++) {
        number_batch batch = {.decimals = round % 7, .separator = round % 2 ? ',' : '\t'};
        size_t count = 1 + (size_t)round % NUMBER_BATCH;
        for (size_t i = 0; i < count; i++)
            batch.values[i] =
                (i % 2 ? 1 : -1) * pow(10, random_between(-batch.decimals, 10 - batch.decimals));
        spell_numbers(&batch, count);
        for (size_t i = 0; i < count; i++) {
            *put_number(got, &batch, i) = '\0';
            text_format(wanted, sizeof wanted, "%.*f%c", batch.decimals, batch.values[i],
                        batch.separator);
            assert_string_equal(got, wanted);
        }
    }
}

static void numbers_at_the_edges(void **state) {
    (void)state;
    char text[NUMBER_ROOM];
    assert_string_equal(spelt(0, 0, text), "0");
    assert_string_equal(spelt(-0.004, 2, text), "0.00");
    assert_string_equal(spelt(-0.006, 2, text), "-0.01");
    assert_string_equal(spelt(9.9999996, 6, text), "10.000000");
    assert_string_equal(spelt(99999998.999999, 6, text), "99999998.999999");
    assert_string_equal(spelt(-99999998.4, 0, text), "-99999998");
    assert_string_equal(spelt(-99999998.6, 0, text), "-99999999");
    assert_string_equal(spelt(99999999.7, 0, text), "100000000");
    assert_string_equal(spelt(NAN, 3, text), "nan");
    assert_string_equal(spelt(-INFINITY, 3, text), "nan");
    assert_near(strtod(spelt(-1.25e300, 6, text), NULL), -1.25e300, 0);
}

static void ten_significant_digits(void **state) {
    (void)state;
    SCOPED(buffer) text = {0};
    for (int i = 0; i < 20000; i++) {
        double value = (i % 2 ? 1 : -1) * pow(10, random_between(-12, 12));
        buffer_clear(&text);
        buffer_add_significant(&text, value);
        assert_near(strtod(text.data, NULL), value, 5.01e-10 * fabs(value));
    }
    buffer_clear(&text);
    buffer_add_significant(&text, 0.25);
    buffer_add_significant(&text, -1200);
    assert_string_equal(text.data, "0.25-1200");
    buffer_clear(&text);
    buffer_add_whole(&text, 0);
    buffer_add_whole(&text, UINT64_MAX);
    assert_string_equal(text.data, "018446744073709551615");
}

static void trigonometry_matches_libm(void **state) {
    (void)state;
    for (int i = 0; i < 100000; i++) {
        double degrees = i < 100 ? 45.0 * (i - 50) : random_between(-720, 720), sine = 0,
               cosine = 0;
        sincos_deg(degrees, &sine, &cosine);
        assert_near(sine, sin(degrees * RAD_PER_DEG), 1e-14);
        assert_near(cosine, cos(degrees * RAD_PER_DEG), 1e-14);
        double y = random_between(-9, 9), x = i % 50 ? random_between(-9, 9) : 0;
        assert_near(atan2_deg(y, x), atan2(y, x) * DEG_PER_RAD, 2e-13);
    }
    assert_near(atan2_deg(0, 0), 0, 0);
    assert_near(atan2_deg(NAN, 1), NAN, 0);
    assert_near(atan2_deg(1, NAN), NAN, 0);
    assert_near(wrap(-1e-20, 24), 0, 0);
    assert_near(wrap(-1, 24), 23, 0);
}

static void tt2000_matches_erfa(void **state) {
    (void)state;
    for (int i = 0; i < 2000; i++) {
        int day = (int)random_between(1000, 20000), second = (int)random_between(0, 86399);
        date d = date_of_day(day);
        double utc[2], tai[2], tt[2];
        eraDtf2d("UTC", d.year, d.month, d.day, second / 3600, second / 60 % 60, second % 60, utc,
                 utc + 1);
        eraUtctai(utc[0], utc[1], tai, tai + 1);
        eraTaitt(tai[0], tai[1], tt, tt + 1);
        int64_t unix_us = day * US_PER_DAY + (int64_t)second * US_PER_SECOND,
                tt2000_ns = time_to_tt2000(unix_us);
        assert_near((double)tt2000_ns / 1e9, ((tt[0] - 2451545) + tt[1]) * 86400, 1e-5);
        assert_int_equal(time_from_tt2000(tt2000_ns - 400), unix_us);
    }
    int64_t new_year_ns = time_to_tt2000(day_of_date((date){2017, 1, 1}) * US_PER_DAY);
    assert_int_equal(time_from_tt2000(new_year_ns - 500000000), TIME_IN_LEAP_SECOND);
    assert_int_equal(time_from_tt2000(new_year_ns - 1500000000) % US_PER_DAY, US_PER_DAY - 500000);
    assert_int_equal(time_from_tt2000(INT64_MIN), TIME_MISSING);
}

static void times_in_many_spellings(void **state) {
    (void)state;
    static const char *const SAME[] = {
        "2015-03-17T16:05:06.197Z",     "2015-03-17 16:05:06,1969996",
        "20150317T160506.197",          "17.03.2015 16:05:06.197",
        "3/17/2015 4:05:06.197 PM",     "17/03/2015 16:05:06.197",
        "17-Mar-2015 16:05:06.197 UTC", "March 17, 2015 16:05:06.197",
        "2015/03/17 17:35:06.197+01:30"};
    static const char *const REFUSED[] = {
        "03/04/2015 16:05", "17/03/15 16:05",       "2015-02-29T00:00",
        "2015-03-17",       "2015-03-17T24:00",     "42080.67",
        "05:06.2",          "2015-03-17T23:59:60Z", ""};
    int64_t unix_us = 0;
    failure why;
    for (size_t i = 0; i < COUNT_OF(SAME); i++) {
        assert_true(parse_time(SAME[i], &unix_us, &why));
        assert_int_equal(unix_us, INT64_C(1426608306197000));
    }
    for (size_t i = 0; i < COUNT_OF(REFUSED); i++)
        assert_false(parse_time(REFUSED[i], &unix_us, &why));
}

typedef struct {
    team workers;
    atomic_int visits[40][40];
} nest;

static bool visit(void *row, size_t item, failure *why) {
    (void)why;
    ((atomic_int *)row)[item]++;
    return true;
}

static bool visit_row(void *context, size_t item, failure *why) {
    nest *n = context;
    return parallel_for(&n->workers, 40, visit, n->visits[item], why) &&
           (item < 30 || FAIL_INPUT(why, "%zu", item));
}

static void nested_loops_visit_once_and_report_the_first_failure(void **state) {
    (void)state;
    for (int threads = 1; threads <= 9; threads++) {
        nest n = {0};
        failure why;
        team_start(&n.workers, threads, NULL);
        assert_false(parallel_for(&n.workers, 40, visit_row, &n, &why));
        assert_string_equal(why.message, "30");
        assert_int_equal(n.workers.spare, threads - 1);
        for (int i = 0; i < 31 * 40; i++)
            assert_int_equal(n.visits[i / 40][i % 40], 1);
    }
}

static void only_a_loop_to_the_end_outlasts_a_cancellation(void **state) {
    (void)state;
    nest n = {0};
    atomic_bool cancelled = true;
    failure why;
    team_start(&n.workers, 3, &cancelled);
    assert_false(parallel_for(&n.workers, 40, visit, n.visits[0], &why));
    assert_true(parallel_to_the_end(&n.workers, 40, visit, n.visits[1], &why));
    for (int i = 0; i < 40; i++)
        assert_true(n.visits[0][i] == 0 && n.visits[1][i] == 1);
}

typedef struct {
    team workers;
    pthread_mutex_t mutex;
} crossing;

static void *wait_at(void *argument) {
    crossing *c = argument;
    lock_and_lend_core(&c->workers, &c->mutex);
    pthread_mutex_unlock(&c->mutex);
    return NULL;
}

static void a_thread_that_waits_lends_its_core_and_takes_it_back(void **state) {
    (void)state;
    crossing c = {.mutex = PTHREAD_MUTEX_INITIALIZER};
    pthread_t waiter;
    team_start(&c.workers, 1, NULL);
    lock_and_lend_core(&c.workers, &c.mutex);
    assert_true(start_thread(&waiter, wait_at, &c));
    for (int ms = 0; ms < 20000 && !c.workers.spare; ms++)
        usleep(1000);
    int lent = c.workers.spare;
    pthread_mutex_unlock(&c.mutex);
    pthread_join(waiter, NULL);
    assert_int_equal(lent, 1);
    assert_int_equal(c.workers.spare, 0);
}

int run_base_tests(void) {
    const struct CMUnitTest base[] = {
        cmocka_unit_test(numbers_are_spelt_as_printf_does),
        cmocka_unit_test(numbers_at_the_edges),
        cmocka_unit_test(ten_significant_digits),
        cmocka_unit_test(trigonometry_matches_libm),
        cmocka_unit_test(tt2000_matches_erfa),
        cmocka_unit_test(times_in_many_spellings),
        cmocka_unit_test(only_a_loop_to_the_end_outlasts_a_cancellation),
        cmocka_unit_test(a_thread_that_waits_lends_its_core_and_takes_it_back),
        cmocka_unit_test(nested_loops_visit_once_and_report_the_first_failure)};
    return cmocka_run_group_tests(base, NULL, NULL);
}
