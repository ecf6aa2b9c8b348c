#include "geo/angles.h"

#include "base/vector_math.h"

enum { BATCH = 256 };

/* The division and the series are each a long chain. In loops of their own, the processor can work
 * on several at once. */
VECTORISED static void atan2_of_batch(const double *y, const double *x, size_t count,
                                      double *restrict angle_deg) {
    double tangent[BATCH], pivot_deg[BATCH];
    for (size_t i = 0; i < count; i++)
        tangent[i] = turn_to_pivot(y[i], x[i], &pivot_deg[i]);
    for (size_t i = 0; i < count; i++)
        angle_deg[i] = pivot_deg[i] + small_atan_deg(tangent[i]);
    for (size_t i = 0; i < count; i++)
        angle_deg[i] = into_octant_of(y[i], x[i], angle_deg[i]);
}

void atan2_deg_of_all(const double *y, const double *x, size_t count, double *angle_deg) {
    for (size_t at = 0; at < count; at += BATCH)
        atan2_of_batch(y + at, x + at, MIN(count - at, BATCH), angle_deg + at);
}

VECTORISED static void distances_from_axis(const double *x, const double *y, size_t count,
                                           double *restrict distance) {
    for (size_t i = 0; i < count; i++)
        distance[i] = sqrt(x[i] * x[i] + y[i] * y[i]);
}

void places_of_vectors(const double *x, const double *y, const double *z, size_t count,
                       double *lat_deg, double *lon_deg) {
    distances_from_axis(x, y, count, lon_deg); /* its room is free until the last line */
    atan2_deg_of_all(z, lon_deg, count, lat_deg);
    atan2_deg_of_all(y, x, count, lon_deg);
}
