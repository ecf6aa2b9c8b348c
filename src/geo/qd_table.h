/* Quasi-Dipole coordinates from a table of traced field lines: a cubic spline in geocentric
 * latitude and longitude, and a polynomial in radius. */
#pragma once

#include "base/parallel.h"
#include "geo/field.h"

#define QD_TABLE_LOWEST_KM (EARTH_RADIUS_KM + 200)
#define QD_TABLE_HIGHEST_KM (EARTH_RADIUS_KM + 1400)
enum { QD_BATCH = 256 };

typedef struct qd_table qd_table;

/* Release the result. */
CHECKED qd_table *qd_table_build(const main_field *field, team *workers, failure *why);

/* As trace_quasi_dipole, but not quite of unit length, and NaN outside the table's radii. At most
 * QD_BATCH points. */
void qd_table_look_up(const qd_table *table, const double *lat_geocentric_deg,
                      const double *lon_deg, const double *radius_km, size_t count,
                      double qd[3][QD_BATCH]);
