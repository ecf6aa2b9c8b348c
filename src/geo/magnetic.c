#include "geo/magnetic.h"

#include "base/calendar.h"
#include "base/memory.h"
#include "geo/angles.h"
#include "geo/sun.h"
#include "geo/trace.h"

bool magnetic_day_prepare(magnetic_day *m, const igrf_table *igrf, int day, bool with_table,
                          team *workers, failure *why) {
    gauss_coefficients gauss;
    m->day = day;
    m->table = NULL;
    if (!igrf_at(igrf, decimal_year(day), &gauss, why))
        return false;
    main_field_prepare(&gauss, &m->field);
    sun_path sun = sun_path_of_day(day);
    double previous_deg = 0;
    for (size_t minute = 0; minute < COUNT_OF(m->noon_lon_deg); minute++) {
        double lon_deg =
            dipole_longitude_deg(&m->field, sun_direction(&sun, (double)minute / MINUTES_PER_DAY));
        previous_deg += wrap(lon_deg - previous_deg + 180, 360) - 180;
        m->noon_lon_deg[minute] = previous_deg;
    }
    return !with_table || (m->table = qd_table_build(&m->field, workers, why));
}

void magnetic_day_free(magnetic_day *m) { release_at(&m->table); }

static void trace_the_rest(const magnetic_day *m, const double *lat_deg, const double *lon_deg,
                           const double *radius_km, size_t count, double qd[3][QD_BATCH]) {
    vec3 point_km[QD_BATCH], traced[QD_BATCH];
    size_t place[QD_BATCH], wanted = 0;
    for (size_t i = 0; i < count; i++)
        if (isnan(qd[0][i]) && fabs(lat_deg[i]) <= 90 && fabs(lon_deg[i]) <= 720 &&
            radius_km[i] > LOWEST_RADIUS_KM && radius_km[i] < HIGHEST_RADIUS_KM) {
            place[wanted] = i;
            point_km[wanted++] = scaled(direction_of(lat_deg[i], lon_deg[i]), radius_km[i]);
        }
    if (wanted)
        trace_quasi_dipole(&m->field, point_km, wanted, traced);
    for (size_t i = 0; i < wanted; i++) {
        qd[0][place[i]] = traced[i].x;
        qd[1][place[i]] = traced[i].y;
        qd[2][place[i]] = traced[i].z;
    }
}

/* MLT = 12 + (QD longitude - the subsolar point's centred-dipole longitude) / 15 (Laundal and
 * Richmond 2017). The first loop leaves the Sun's longitude in mlt_h, interpolated in its table. */
VECTORISED static void to_local_time(const magnetic_day *m, const int64_t *unix_us,
                                     const double *qd_lon_deg, size_t count,
                                     double *restrict mlt_h) {
    for (size_t i = 0; i < count; i++) {
        int64_t into_day_us = unix_us[i] - m->day * US_PER_DAY;
        const double *noon = &m->noon_lon_deg[into_day_us / US_PER_MINUTE];
        double into_minute_ms = (double)(into_day_us % US_PER_MINUTE) / 1e3;
        mlt_h[i] = noon[0] + (noon[1] - noon[0]) * into_minute_ms * (1.0 / 60000);
    }
    for (size_t i = 0; i < count; i++)
        mlt_h[i] = wrap(12 + (qd_lon_deg[i] - mlt_h[i]) * (1.0 / 15), 24);
}

void magnetic_coordinates(const magnetic_day *m, const int64_t *unix_us,
                          const double *lat_geocentric_deg, const double *lon_deg,
                          const double *radius_km, size_t count, double *qd_lat_deg,
                          double *qd_lon_deg, double *mlt_h) {
    for (size_t at = 0; at < count; at += QD_BATCH) {
        size_t batch = MIN(count - at, QD_BATCH);
        double qd[3][QD_BATCH];
        if (m->table)
            qd_table_look_up(m->table, lat_geocentric_deg + at, lon_deg + at, radius_km + at, batch,
                             qd);
        else
            for (size_t i = 0; i < batch; i++)
                qd[0][i] = qd[1][i] = qd[2][i] = NAN;
        trace_the_rest(m, lat_geocentric_deg + at, lon_deg + at, radius_km + at, batch, qd);
        places_of_vectors(qd[0], qd[1], qd[2], batch, qd_lat_deg + at, qd_lon_deg + at);
        if (unix_us)
            to_local_time(m, unix_us + at, qd_lon_deg + at, batch, mlt_h + at);
    }
}

/* Starts at the dipole's pole, and steps against the offset that is left. */
static vec3 find_qd_pole(const magnetic_day *m, double hemisphere, double radius_km) {
    vec3 pole = scaled(m->field.dipole_north, hemisphere);
    for (int i = 0; i < 20; i++) {
        vec3 point_km = scaled(pole, radius_km), qd;
        trace_quasi_dipole(&m->field, &point_km, 1, &qd);
        pole = unit(
            along(along(pole, -0.7 * qd.x, m->field.dipole_x), -0.7 * qd.y, m->field.dipole_y));
    }
    return pole;
}

void find_qd_parallel(const magnetic_day *m, double qd_lat_deg, double radius_km,
                      qd_parallel *out) {
    double hemisphere = qd_lat_deg < 0 ? -1 : 1;
    vec3 pole = qd_lat_deg == 0 ? (vec3){0, 0, 1} : find_qd_pole(m, hemisphere, radius_km);
    vec3 y_axis = unit(cross(pole, (vec3){1, 0, 0})), x_axis = cross(y_axis, pole);
    double up_deg[PARALLEL_POINTS], radii_km[PARALLEL_POINTS];
    double found_deg[PARALLEL_POINTS], unused[PARALLEL_POINTS];
    for (int i = 0; i < PARALLEL_POINTS; i++) {
        up_deg[i] = 0;
        radii_km[i] = radius_km;
    }
    /* Bisect along each meridian of the pole's frame. */
    for (int halving = 1; halving <= 16; halving++) {
        for (int i = 0; i < PARALLEL_POINTS; i++) {
            vec3 d = direction_of(up_deg[i], -180 + i * 360.0 / (PARALLEL_POINTS - 1));
            vec3 p = along(along(scaled(x_axis, d.x), d.y, y_axis), d.z, pole);
            out->lat_deg[i] = latitude_deg(p);
            out->lon_deg[i] = longitude_deg(p);
        }
        magnetic_coordinates(m, NULL, out->lat_deg, out->lon_deg, radii_km, PARALLEL_POINTS,
                             found_deg, unused, NULL);
        for (int i = 0; i < PARALLEL_POINTS; i++)
            up_deg[i] += ldexp(hemisphere * (found_deg[i] - qd_lat_deg) < 0 ? 90 : -90, -halving);
    }
    out->lon_deg[0] = qd_lat_deg == 0 ? -180 : out->lon_deg[0];
    out->lon_deg[PARALLEL_POINTS - 1] = qd_lat_deg == 0 ? 180 : out->lon_deg[0];
    out->qd_lat_deg = qd_lat_deg;
}
