#include "geo/look.h"

#include "geo/earth.h"

INLINE vec3 km_at(const double *xyz_m, size_t i) {
    return scaled((vec3){xyz_m[3 * i], xyz_m[3 * i + 1], xyz_m[3 * i + 2]}, 1e-3);
}

INLINE void look_at_one(vec3 receiver, vec3 gps, vec3 up, double shell_km, look_batch *out,
                        size_t i) {
    vec3 sight = unit(along(gps, -1, receiver));
    /* Equations 13 and 14 project the line of sight on north, east and up: x', y' and z'. Here the
     * first two are short by the same factor, cos(latitude), which the azimuth does not mind. */
    vec3 east = {-up.y, up.x, 0}, north = cross(up, east);
    /* Equation 15: tan Az = y' / x', and sin El = z' / d. */
    out->azimuth_deg[i] = wrap(atan2_deg(dot(sight, east), dot(sight, north)), 360);
    out->elevation_deg[i] = atan2_deg(dot(sight, up), norm(cross(sight, up)));

    /* In place of equation 16, the same point by vectors. The line r + t sight meets the shell
     * where |r + t sight| = |r| + H, so t = sqrt((r · sight)² + H (2 |r| + H)) - r · sight. */
    double radius = norm(receiver), outward = dot(receiver, sight);
    double distance = sqrt(outward * outward + shell_km * (2 * radius + shell_km)) - outward;
    vec3 pierce = along(receiver, distance, sight);
    out->pierce_lat_geocentric_deg[i] = latitude_deg(pierce);
    out->pierce_lon_deg[i] = longitude_deg(pierce);
    out->pierce_radius_km[i] = radius + shell_km;
}

VECTORISED static void look_at_all(const double *restrict receiver_m, const double *restrict gps_m,
                                   size_t count, look_settings settings, look_batch *restrict out) {
    if (settings.geocentric_vertical)
        for (size_t i = 0; i < count; i++)
            look_at_one(km_at(receiver_m, i), km_at(gps_m, i), unit(km_at(receiver_m, i)),
                        settings.shell_height_km, out, i);
    else
        for (size_t i = 0; i < count; i++)
            look_at_one(km_at(receiver_m, i), km_at(gps_m, i), geodetic_up(km_at(receiver_m, i)),
                        settings.shell_height_km, out, i);
}

void look_at(const double *receiver_m, const double *gps_m, size_t count, look_settings settings,
             look_batch *out) {
    look_at_all(receiver_m, gps_m, count, settings, out);
}

/* Equation 16: λ_IPP = λ + arcsin(sin ψ sin Az / cos φ_IPP). The argument is the sine of the true
 * difference in longitude. */
double arcsine_pierce_lon_deg(const double receiver_m[3], double pierce_lon_deg) {
    double receiver_lon_deg = atan2_deg(receiver_m[1], receiver_m[0]), sine = 0, cosine = 0;
    sincos_deg(pierce_lon_deg - receiver_lon_deg, &sine, &cosine);
    return wrap(receiver_lon_deg + atan2_deg(sine, fabs(cosine)) + 180, 360) - 180;
}

/* The angle between two directions is atan2(|a × b|, a · b), which keeps its digits when it is
 * small. Reads count + 1 points, at most LOOK_BATCH. */
VECTORISED static void angles_to_next(const double *lat_deg, const double *lon_deg, size_t count,
                                      double *restrict angle_rad) {
    double x[LOOK_BATCH], y[LOOK_BATCH], z[LOOK_BATCH];
    for (size_t i = 0; i <= count; i++) {
        vec3 d = direction_of(lat_deg[i], lon_deg[i]);
        x[i] = d.x;
        y[i] = d.y;
        z[i] = d.z;
    }
    for (size_t i = 0; i < count; i++) {
        vec3 a = {x[i], y[i], z[i]}, b = {x[i + 1], y[i + 1], z[i + 1]};
        angle_rad[i] = atan2_deg(norm(cross(a, b)), dot(a, b)) * RAD_PER_DEG;
    }
}

void arcs_to_next_km(const double *lat_deg, const double *lon_deg, const double *radial,
                     double radius_scale, double radius_offset_km, size_t count, double *arc_km) {
    if (!count)
        return;
    for (size_t first = 0; first < count - 1; first += LOOK_BATCH - 1)
        angles_to_next(lat_deg + first, lon_deg + first, MIN(count - 1 - first, LOOK_BATCH - 1),
                       arc_km + first);
    arc_km[count - 1] = NAN;
    for (size_t i = 0; i < count; i++)
        arc_km[i] *= radius_offset_km + radius_scale * radial[i];
}
