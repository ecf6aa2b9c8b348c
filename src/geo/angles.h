/* Angles of whole arrays, with the same bits as atan2_deg gives one by one. */
#pragma once

#include "base/compiler.h"

void atan2_deg_of_all(const double *y, const double *x, size_t count, double *angle_deg);

/* The geocentric latitudes and longitudes of vectors, given by their parts. */
void places_of_vectors(const double *x, const double *y, const double *z, size_t count,
                       double *lat_deg, double *lon_deg);
