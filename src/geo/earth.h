/* The Earth's shape. Vectors are Earth-centred and Earth-fixed. */
#pragma once

#include "base/vector_math.h"

#define EARTH_RADIUS_KM 6371.007 /* the paper's, for heights */
#define WGS84_A_KM 6378.137
#define WGS84_F (1 / 298.257223563)
#define WGS84_E2 (WGS84_F * (2 - WGS84_F))

typedef struct {
    double x, y, z;
} vec3;

INLINE double dot(vec3 a, vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
INLINE double norm(vec3 a) { return sqrt(dot(a, a)); }
INLINE vec3 scaled(vec3 a, double k) { return (vec3){a.x * k, a.y * k, a.z * k}; }
INLINE vec3 unit(vec3 a) { return scaled(a, 1 / norm(a)); }
/* a + k b */
INLINE vec3 along(vec3 a, double k, vec3 b) {
    return (vec3){a.x + k * b.x, a.y + k * b.y, a.z + k * b.z};
}
INLINE vec3 cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

INLINE vec3 direction_of(double lat_deg, double lon_deg) {
    double sin_lat = 0, cos_lat = 0, sin_lon = 0, cos_lon = 0;
    sincos_deg(lat_deg, &sin_lat, &cos_lat);
    sincos_deg(lon_deg, &sin_lon, &cos_lon);
    return (vec3){cos_lat * cos_lon, cos_lat * sin_lon, sin_lat};
}
INLINE double latitude_deg(vec3 a) { return atan2_deg(a.z, sqrt(a.x * a.x + a.y * a.y)); }
INLINE double longitude_deg(vec3 a) { return atan2_deg(a.y, a.x); }

/* The WGS84 vertical through a point, by one step of Bowring (1976): good to 1e-8 rad at any
 * height. ERFA's eraGc2gd, which the tests hold it to, cannot run in a vector loop. With ρ the
 * distance from the axis and tan β = z / ((1 - f) ρ), the geodetic latitude is
 *   tan φ = (z + e² a sin³β / (1 - f)) / (ρ - e² a cos³β).
 * Below, sin β = k s and cos β = k c, and the denominator is ρ times `shrink`. */
INLINE vec3 geodetic_up(vec3 p_km) {
    double rho = sqrt(p_km.x * p_km.x + p_km.y * p_km.y);
    double s = p_km.z, c = rho * (1 - WGS84_F), k = 1 / sqrt(s * s + c * c);
    double k3 = k * k * k * WGS84_E2 * WGS84_A_KM;
    double shrink = 1 - k3 * c * c * (1 - WGS84_F);
    return unit((vec3){p_km.x * shrink, p_km.y * shrink, s + k3 * s * s * s / (1 - WGS84_F)});
}

/* h = ρ cos φ + z sin φ - a sqrt(1 - e² sin²φ) (Bowring 1985), where sin φ is up.z. */
INLINE double geodetic_height_km(vec3 p_km, vec3 up) {
    return dot(p_km, up) - WGS84_A_KM * sqrt(1 - WGS84_E2 * up.z * up.z);
}

/* ρ = (N + h) cos φ and z = (N (1 - e²) + h) sin φ, with N = a / sqrt(1 - e² sin²φ). */
INLINE vec3 position_of_geodetic_km(vec3 up, double height_km) {
    double normal_km = WGS84_A_KM / sqrt(1 - WGS84_E2 * up.z * up.z);
    vec3 p = scaled(up, normal_km + height_km);
    return (vec3){p.x, p.y, p.z - WGS84_E2 * normal_km * up.z};
}
