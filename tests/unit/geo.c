#include <erfa.h>
#include <erfam.h>

#include "base/calendar.h"
#include "base/memory.h"
#include "geo/angles.h"
#include "geo/look.h"
#include "geo/magnetic.h"
#include "geo/sun.h"
#include "unit.h"

static void the_vertical_matches_erfa(void **state) {
    (void)state;
    for (int i = 0; i < 20000; i++) {
        vec3 p = scaled(
            direction_of(i < 2 ? 90 * i : random_between(-90, 90), random_between(-180, 180)),
            6350 + pow(10, random_between(1, 5)));
        double lon = 0, lat = 0, height_m = 0;
        eraGc2gd(ERFA_WGS84, (double[]){p.x * 1e3, p.y * 1e3, p.z * 1e3}, &lon, &lat, &height_m);
        vec3 up = geodetic_up(p), wanted = direction_of(lat * DEG_PER_RAD, lon * DEG_PER_RAD);
        assert_near(norm(cross(up, wanted)), 0, 1e-8);
        assert_near(geodetic_height_km(p, up), height_m / 1e3, 1e-6);
        assert_near(norm(along(position_of_geodetic_km(wanted, height_m / 1e3), -1, p)), 0, 1e-4);
    }
}

/* On the equator both verticals agree, and equation 16 holds as it stands. */
static void a_line_of_sight_to_the_north_east(void **state) {
    (void)state;
    const double radius_km = 6800, elevation = 30 * RAD_PER_DEG,
                 level = 2e7 * cos(elevation) / sqrt(2);
    look_batch look;
    look_at((double[]){radius_km * 1e3, 0, 0},
            (double[]){radius_km * 1e3 + 2e7 * sin(elevation), level, level}, 1,
            (look_settings){400, false}, &look);
    double psi = M_PI / 2 - elevation - asin(radius_km / (radius_km + 400) * cos(elevation));
    double lat = asin(sin(psi) / sqrt(2));
    assert_near(look.azimuth_deg[0], 45, 1e-10);
    assert_near(look.elevation_deg[0], 30, 1e-10);
    assert_near(look.pierce_lat_geocentric_deg[0], lat * DEG_PER_RAD, 1e-10);
    assert_near(look.pierce_lon_deg[0], asin(sin(psi) / sqrt(2) / cos(lat)) * DEG_PER_RAD, 1e-10);
}

static void a_pierce_point_crosses_the_pole(void **state) {
    (void)state;
    vec3 p = scaled(direction_of(88, 0), 6.8e6);
    look_batch look;
    look_at((double[]){p.x, p.y, p.z}, (double[]){-2e7, 0, 1.7e7}, 1, (look_settings){400, false},
            &look);
    assert_near(fabs(look.pierce_lon_deg[0]), 180, 1e-9);
    assert_near(arcsine_pierce_lon_deg((double[]){p.x, p.y, p.z}, look.pierce_lon_deg[0]), 0, 1e-9);
}

/* The equinox of 2015-03-20 was at 22:45 UT, and on 3 November the Sun is 16.4 minutes early. */
static void the_sun_is_where_the_almanac_has_it(void **state) {
    (void)state;
    sun_path march = sun_path_of_day(day_of_date((date){2015, 3, 20}));
    sun_path november = sun_path_of_day(day_of_date((date){2015, 11, 3}));
    assert_near(latitude_deg(sun_direction(&march, 22.75 / 24)), 0, 0.001);
    assert_near(longitude_deg(sun_direction(&november, 0.5)), -16.4 / 4, 0.02);
}

static void angles_of_arrays_are_those_of_libm(void **state) {
    (void)state;
    enum { COUNT = 1001 };
    double x[COUNT], y[COUNT], z[COUNT], lat_deg[COUNT], lon_deg[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        x[i] = i % 50 ? random_between(-1, 1) : 0;
        y[i] = i % 75 ? random_between(-1, 1) : 0;
        z[i] = i == 7 ? NAN : random_between(-1, 1);
    }
    places_of_vectors(x, y, z, COUNT, lat_deg, lon_deg);
    for (size_t i = 0; i < COUNT; i++) {
        assert_near(lat_deg[i], atan2(z[i], hypot(x[i], y[i])) * DEG_PER_RAD, 1e-12);
        assert_near(lon_deg[i], atan2(y[i], x[i]) * DEG_PER_RAD, 1e-12);
    }
}

/* Neighbours on a track share their nodes. The track speeds up until no two points do. */
static void a_track_gets_the_coordinates_of_its_single_points(void **state) {
    (void)state;
    enum { COUNT = 1001 };
    failure why;
    team alone;
    team_start(&alone, 1, NULL);
    OWNED igrf_table *igrf = igrf_load(NULL, &why);
    SCOPED(magnetic_day) model = {0};
    assert_true(magnetic_day_prepare(&model, igrf, 16511, true, &alone, &why));
    double lat_deg[COUNT], lon_deg[COUNT], radius_km[COUNT], qd[2][COUNT], single[2];
    for (int i = 0; i < COUNT; i++) {
        lat_deg[i] = i % 97 ? 89 * sin(1e-7 * i * i * i) : NAN;
        lon_deg[i] = 0.3 * i - 180;
        radius_km[i] = EARTH_RADIUS_KM + random_between(210, 900);
    }
    magnetic_coordinates(&model, NULL, lat_deg, lon_deg, radius_km, COUNT, qd[0], qd[1], NULL);
    for (int i = 0; i < COUNT; i++) {
        magnetic_coordinates(&model, NULL, lat_deg + i, lon_deg + i, radius_km + i, 1, single,
                             single + 1, NULL);
        assert_near(qd[0][i], single[0], 0);
        assert_near(qd[1][i], single[1], 0);
    }
}

static void the_table_matches_direct_traces(void **state) {
    (void)state;
    failure why;
    team alone;
    team_start(&alone, 1, NULL);
    OWNED igrf_table *igrf = igrf_load(NULL, &why);
    for (int day = 16000; day < 22000; day += 2900) {
        SCOPED(magnetic_day) fast = {0};
        SCOPED(magnetic_day) plain = {0};
        assert_true(magnetic_day_prepare(&fast, igrf, day, true, &alone, &why));
        assert_true(magnetic_day_prepare(&plain, igrf, day, false, &alone, &why));
        for (int i = 0; i < 2000; i++) {
            double lat = i < 4 ? 180 * (i % 2) - 90 : random_between(-90, 90),
                   lon = i < 40 ? 90 * (i % 9) - 360 : random_between(-180, 180);
            double radius_km = EARTH_RADIUS_KM + random_between(100, 1500), a[2], b[2];
            magnetic_coordinates(&fast, NULL, &lat, &lon, &radius_km, 1, a, a + 1, NULL);
            magnetic_coordinates(&plain, NULL, &lat, &lon, &radius_km, 1, b, b + 1, NULL);
            assert_true(!isnan(a[0]));
            assert_near(norm(along(direction_of(a[0], a[1]), -1, direction_of(b[0], b[1]))) *
                            DEG_PER_RAD,
                        0, 0.003);
        }
        qd_parallel line;
        double lat[PARALLEL_POINTS], lon[PARALLEL_POINTS], radius_km[PARALLEL_POINTS];
        for (int wanted = -80; wanted <= 80; wanted += 80) {
            find_qd_parallel(&fast, wanted, 6830, &line);
            for (int i = 0; i < PARALLEL_POINTS; i++)
                radius_km[i] = 6830;
            magnetic_coordinates(&plain, NULL, line.lat_deg, line.lon_deg, radius_km,
                                 PARALLEL_POINTS, lat, lon, NULL);
            for (int i = 0; i < PARALLEL_POINTS; i++)
                assert_near(lat[i], wanted, 0.01);
        }
    }
}

int run_geo_tests(void) {
    const struct CMUnitTest geo[] = {
        cmocka_unit_test(the_vertical_matches_erfa),
        cmocka_unit_test(a_line_of_sight_to_the_north_east),
        cmocka_unit_test(a_pierce_point_crosses_the_pole),
        cmocka_unit_test(the_sun_is_where_the_almanac_has_it),
        cmocka_unit_test(angles_of_arrays_are_those_of_libm),
        cmocka_unit_test(a_track_gets_the_coordinates_of_its_single_points),
        cmocka_unit_test(the_table_matches_direct_traces)};
    return cmocka_run_group_tests(geo, NULL, NULL);
}
