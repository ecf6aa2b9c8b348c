/* Quasi-Dipole coordinates (Richmond 1995; Laundal and Richmond 2017). The field line through a
 * point at WGS84 height h is followed to its apex, where it reaches its greatest height h_A. Then
 *
 *   latitude  = ± arccos sqrt((R + h) / (R + h_A)),  positive where the field points down
 *   longitude = the apex's centred-dipole longitude
 *
 * with R the Earth's mean radius. */
#pragma once

#include "geo/field.h"

/* Each result is a unit vector whose latitude and longitude are the point's QD coordinates.
 * Unlike the two angles, that vector is smooth everywhere, the poles included. */
void trace_quasi_dipole(const main_field *field, const vec3 *point_km, size_t count, vec3 *qd);
