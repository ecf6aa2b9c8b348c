/* Quasi-Dipole coordinates by following field lines to their apexes (Richmond 1995). */
#pragma once

#include "geo/field.h"

/* Each result is a unit vector whose latitude and longitude are the point's QD coordinates.
 * Unlike the two angles, that vector is smooth everywhere, the poles included. */
void trace_quasi_dipole(const main_field *field, const vec3 *point_km, size_t count, vec3 *qd);
