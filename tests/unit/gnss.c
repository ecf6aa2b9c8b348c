#include "base/calendar.h"
#include "gnss/arcs.h"
#include "gnss/lone_steps.h"
#include "gnss/orbit.h"
#include "gnss/signals.h"
#include "gnss/slips.h"
#include "unit.h"

enum { GPS_STEP_S = 900, N = 2000 };

static vec3 gps_circle_km(double t_s) {
    double angle = t_s * 2 * M_PI / 43082;
    return (vec3){26560 * cos(angle), 26560 * sin(angle) * cos(1), 26560 * sin(angle) * sin(1)};
}

/* Epochs 0 to 39 without number 12, then 45 to 50, then 60 to 79; each twice and backwards. */
static orbit patchy_orbit(void) {
    orbit o = {0};
    for (int copy = 0; copy < 2; copy++)
        for (int64_t k = 79; k >= 0; k--) {
            orbit_point point = {k * GPS_STEP_S * US_PER_SECOND, GPS_STEP_S * US_PER_SECOND,
                                 gps_circle_km((double)k * GPS_STEP_S)};
            if ((k < 40 && k != 12) || (k >= 45 && k <= 50) || k >= 60)
                assert_true(LIST_ADD(&o, point, NULL));
        }
    orbit_prepare(&o);
    return o;
}

static void orbits_reach_one_step_beyond_their_runs_and_no_further(void **state) {
    (void)state;
    orbit o = patchy_orbit();
    orbit_cursor cursor = {.of = &o};
    for (int tenths = -30; tenths < 830; tenths++) {
        double epoch = tenths / 10.0, t_s = epoch * GPS_STEP_S;
        vec3 got = orbit_position_km(&cursor, llround(t_s * 1e6));
        double error_km = norm(along(got, -1, gps_circle_km(t_s)));
        if ((epoch >= 0 && epoch <= 39) || (epoch >= 60 && epoch <= 79))
            assert_near(error_km, 0, 1e-6);
        else if ((epoch >= -1 && epoch <= 40) || (epoch >= 59 && epoch <= 80))
            assert_near(error_km, 0, 1e-4);
        else
            assert_true(isnan(error_km));
    }
    release(o.items);
}

static void the_combinations_give_tec_and_cycles(void **state) {
    (void)state;
    double range_m = 2.2e7, delay1_m = 40.308e16 * 50 / (GPS_F1_HZ * GPS_F1_HZ);
    double delay2_m = 40.308e16 * 50 / (GPS_F2_HZ * GPS_F2_HZ);
    double l1 = (range_m - delay1_m) * GPS_F1_HZ / LIGHT_M_PER_S;
    double l2 = (range_m - delay2_m) * GPS_F2_HZ / LIGHT_M_PER_S;
    assert_near(TECU_PER_M, 9.51775, 1e-5);
    assert_near(phase_tec_tecu(l1, l2), 50, 1e-6);
    assert_near(code_tec_tecu(range_m + delay1_m, range_m + delay2_m), 50, 1e-6);
    assert_near(wide_lane_cycles(l1 + 7, l2 + 3, range_m + delay1_m, range_m + delay2_m), 4, 1e-6);
}

static link_sample samples[N];

static void make_arc(double wide_lane_noise, double turbulence_tecu) {
    for (size_t k = 0; k < N; k++)
        samples[k] = (link_sample){
            .start = k ? ARC_GOES_ON : ARC_AFTER_GAP,
            .phase_tec_tecu = 0.01 * (double)k + random_between(-1, 1) * turbulence_tecu,
            .wide_lane_cycles = 1e6 + random_between(-1, 1) * wide_lane_noise,
            .elevation_deg = 40};
}

static void slip_at(size_t first, double l1_cycles, double l2_cycles) {
    for (size_t k = first; k < N; k++) {
        samples[k].phase_tec_tecu += phase_tec_tecu(l1_cycles, l2_cycles);
        samples[k].wide_lane_cycles += l1_cycles - l2_cycles;
    }
}

/* `wanted` rises, and ends with 0. */
static void assert_cuts(const size_t *wanted) {
    assert_true(cut_arcs_at_slips(samples, N, NULL));
    for (size_t k = 1; k < N; k++) {
        if ((samples[k].start == ARC_AFTER_SLIP) != (k == *wanted))
            fail_msg("sample %zu: expected the next cut at %zu", k, *wanted);
        wanted += k == *wanted ? 1 : 0;
    }
}

static void slips_of_one_cycle_are_found_under_noisy_codes(void **state) {
    (void)state;
    make_arc(0.6, 0.01);
    slip_at(300, 1, 0);
    slip_at(800, 0, 1);
    slip_at(1300, -1, 0);
    slip_at(1700, 0, -1);
    assert_cuts((const size_t[]){300, 800, 1300, 1700, 0});
}

static void slips_that_hardly_move_the_tec_are_found_too(void **state) {
    (void)state;
    make_arc(0.1, 0.01);
    slip_at(1, 4, 3);
    slip_at(900, 9, 7);
    slip_at(N - 1, 5, 4);
    assert_cuts((const size_t[]){1, 900, N - 1, 0});
}

static void a_slip_is_placed_where_the_codes_are_missing(void **state) {
    (void)state;
    make_arc(0.1, 0.01);
    slip_at(502, 0, 1);
    for (size_t k = 500; k < 506; k++)
        samples[k].wide_lane_cycles = NAN;
    assert_cuts((const size_t[]){502, 0});
}

static void the_samples_between_close_slips_are_not_trusted(void **state) {
    (void)state;
    make_arc(0.1, 0.01);
    slip_at(700, 0, 2);
    slip_at(703, 0, 2);
    assert_cuts((const size_t[]){700, 701, 702, 703, 0});
}

static void turbulence_is_no_slip(void **state) {
    (void)state;
    make_arc(0.2, 3);
    assert_cuts((const size_t[]){0});
}

static void bad_codes_reflections_and_clock_resets_are_no_slips(void **state) {
    (void)state;
    make_arc(0.1, 0.01);
    samples[200].wide_lane_cycles += 30;
    for (size_t k = 600; k < N; k++)
        samples[k].wide_lane_cycles += MIN(0.2 * (double)(k - 600), 3);
    for (size_t k = 1000; k < N; k++)
        samples[k].wide_lane_cycles += 0.95;
    for (size_t k = 1500; k < N; k++)
        samples[k].wide_lane_cycles -= wide_lane_cycles(0, 0, 299792.458, 299792.458);
    assert_cuts((const size_t[]){0});
}

static void high_samples_weigh_more_in_an_arcs_level(void **state) {
    (void)state;
    link_sample arcs[] = {
        {.start = ARC_AFTER_GAP, .phase_tec_tecu = 100, .code_tec_tecu = 10, .elevation_deg = 90},
        {.phase_tec_tecu = 101, .code_tec_tecu = 16, .elevation_deg = 30},
        {.start = ARC_AFTER_FLAG, .phase_tec_tecu = 500, .code_tec_tecu = NAN},
        {.phase_tec_tecu = 502, .code_tec_tecu = NAN}};
    double tec_tecu[4], rms_tecu[4];
    assert_int_equal(level_arcs(arcs, 4, tec_tecu, rms_tecu), 2);
    assert_near(rms_tecu[0], sqrt((1 + 16) / 2.0), 1e-12);
    assert_near(rms_tecu[3], NAN, 0);
    const double wanted[] = {11, 12, 0, 2}; /* the weights are 1 and 1/4 */
    for (size_t k = 0; k < 4; k++)
        assert_near(tec_tecu[k], wanted[k], 1e-12);
}

static void a_lone_step_lies_far_from_at_least_six_neighbours(void **state) {
    (void)state;
    double around[] = {1, 1.1, 0.9, 1, 1, 1.05}; /* the farthest is 0.1 from the median */
    assert_true(stands_alone(2.01, around, 6, 10) && stands_alone(-0.01, around, 6, 10));
    assert_false(stands_alone(1.99, around, 6, 10) || stands_alone(0.01, around, 6, 10));
    assert_false(stands_alone(9, around, 5, 10));
    assert_false(stands_alone(1 + 1e-12, (double[]){1, 1, 1, 1, 1, 1}, 6, 10));
}

int run_gnss_tests(void) {
    const struct CMUnitTest gnss[] = {
        cmocka_unit_test(orbits_reach_one_step_beyond_their_runs_and_no_further),
        cmocka_unit_test(the_combinations_give_tec_and_cycles),
        cmocka_unit_test(slips_of_one_cycle_are_found_under_noisy_codes),
        cmocka_unit_test(slips_that_hardly_move_the_tec_are_found_too),
        cmocka_unit_test(a_slip_is_placed_where_the_codes_are_missing),
        cmocka_unit_test(the_samples_between_close_slips_are_not_trusted),
        cmocka_unit_test(turbulence_is_no_slip),
        cmocka_unit_test(bad_codes_reflections_and_clock_resets_are_no_slips),
        cmocka_unit_test(high_samples_weigh_more_in_an_arcs_level),
        cmocka_unit_test(a_lone_step_lies_far_from_at_least_six_neighbours)};
    return cmocka_run_group_tests(gnss, NULL, NULL);
}
