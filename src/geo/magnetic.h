/* Quasi-Dipole coordinates and magnetic local time for one UT day. */
#pragma once

#include "geo/qd_table.h"

enum { MINUTES_PER_DAY = 1440 };

typedef struct {
    int day;
    main_field field;
    qd_table *table;                          /* NULL: every point is traced */
    double noon_lon_deg[MINUTES_PER_DAY + 2]; /* the Sun's dipole longitude, without jumps */
} magnetic_day;

#define LOWEST_RADIUS_KM 6300.0
#define HIGHEST_RADIUS_KM 1e6
/* A table costs as much as tracing this many points. */
enum { POINTS_WORTH_A_TABLE = 4000 };

CHECKED bool magnetic_day_prepare(magnetic_day *m, const igrf_table *igrf, int day, bool with_table,
                                  team *workers, failure *why);
void magnetic_day_free(magnetic_day *m);

/* Any number of points; a missing or impossible position gives NaN. `unix_us` must lie in the day;
 * if it is NULL, mlt_h is left alone. */
void magnetic_coordinates(const magnetic_day *m, const int64_t *unix_us,
                          const double *lat_geocentric_deg, const double *lon_deg,
                          const double *radius_km, size_t count, double *qd_lat_deg,
                          double *qd_lon_deg, double *mlt_h);

/* The points, evenly spaced in longitude or around the pole, where a QD parallel meets the sphere
 * of that radius. The last repeats the first, one turn on. */
enum { PARALLEL_POINTS = 181 };
typedef struct {
    double qd_lat_deg, lat_deg[PARALLEL_POINTS], lon_deg[PARALLEL_POINTS];
} qd_parallel;
void find_qd_parallel(const magnetic_day *m, double qd_lat_deg, double radius_km, qd_parallel *out);
