/* Trigonometry in degrees without branches or calls, so that loops over it vectorise. Each is
 * good to about 1e-15 of a radian, and gives the same bits on every machine. */
#pragma once

#include <math.h>

#include "base/compiler.h"

#define RAD_PER_DEG (M_PI / 180)
#define DEG_PER_RAD (180 / M_PI)

/* For |x| < 2^51. */
INLINE double round_to_even(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

/* Into [0, period). */
INLINE double wrap(double x, double period) {
    double rest = x - period * round_to_even(x / period);
    rest = rest < 0 ? rest + period : rest;
    return rest >= period ? 0 : rest;
}

INLINE void sincos_deg(double angle_deg, double *sine, double *cosine) {
    double quarters = round_to_even(angle_deg * (1.0 / 90));
    double x = (angle_deg - 90 * quarters) * RAD_PER_DEG, x2 = x * x;
    double s = 1, c = 1; /* Taylor series on [-45, 45] degrees */
#pragma GCC unroll 8
    for (int n = 16; n > 0; n -= 2) {
        s = 1 - x2 * (1.0 / (n * (n + 1))) * s;
        c = 1 - x2 * (1.0 / (n * (n - 1))) * c;
    }
    s *= x;
    double turn = quarters - 4 * round_to_even(quarters * 0.25); /* -2 to 2 */
    double turn_cos = 1 - fabs(turn), turn_sin = fabs(turn) == 1 ? turn : 0;
    *sine = s * turn_cos + c * turn_sin;
    *cosine = c * turn_cos - s * turn_sin;
}

/* The three steps of atan2_deg. The first folds the angle into 0 to 45 degrees, and turns it back
 * by the nearest of 0, 22.5 and 45, where the series is short. It gives the tangent of what is
 * left. */
INLINE double turn_to_pivot(double y, double x, double *pivot_deg) {
    bool steep = fabs(y) > fabs(x);
    double small = steep ? fabs(x) : fabs(y), large = steep ? fabs(y) : fabs(x);
    bool past_first = small > 0.198912367379658 * large;
    bool past_second = small > 0.668178637919299 * large;
    double pivot = (past_first ? M_SQRT2 - 1 : 0) + (past_second ? 2 - M_SQRT2 : 0);
    *pivot_deg = (past_first ? 22.5 : 0) + (past_second ? 22.5 : 0);
    return (small - pivot * large) / (large + pivot * small + 1e-300);
}

INLINE double small_atan_deg(double t) {
    double t2 = t * t, series = 0;
#pragma GCC unroll 10
    for (int n = 19; n > 0; n -= 2)
        series = 1.0 / n - t2 * series;
    return t * series * DEG_PER_RAD;
}

INLINE double into_octant_of(double y, double x, double folded_deg) {
    double angle = fabs(y) > fabs(x) ? 90 - folded_deg : folded_deg;
    return copysign(x < 0 ? 180 - angle : angle, y);
}

INLINE double atan2_deg(double y, double x) {
    double pivot_deg = 0, tangent = turn_to_pivot(y, x, &pivot_deg);
    return into_octant_of(y, x, pivot_deg + small_atan_deg(tangent));
}
