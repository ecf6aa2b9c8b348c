#include "geo/look.h"

#include "geo/angles.h"
#include "geo/earth.h"

INLINE vec3 km_at(const double *xyz_m, size_t i) {
    return scaled((vec3){xyz_m[3 * i], xyz_m[3 * i + 1], xyz_m[3 * i + 2]}, 1e-3);
}

/* A batch's receivers, and the unit vectors towards their satellites. */
typedef struct {
    double receiver_km[3][LOOK_BATCH], sight[3][LOOK_BATCH];
} sight_lines;

INLINE vec3 vector_at(const double parts[3][LOOK_BATCH], size_t i) {
    return (vec3){parts[0][i], parts[1][i], parts[2][i]};
}

INLINE void set_vector(double parts[3][LOOK_BATCH], size_t i, vec3 v) {
    parts[0][i] = v.x;
    parts[1][i] = v.y;
    parts[2][i] = v.z;
}

/* Each of these loops is short enough for the processor to overlap its turns. */
VECTORISED static void find_sight_lines(const double *restrict receiver_m,
                                        const double *restrict gps_m, size_t count,
                                        sight_lines *restrict lines) {
    for (size_t i = 0; i < count; i++) {
        vec3 receiver = km_at(receiver_m, i);
        set_vector(lines->receiver_km, i, receiver);
        set_vector(lines->sight, i, unit(along(km_at(gps_m, i), -1, receiver)));
    }
}

VECTORISED static void find_look_angles(const sight_lines *restrict lines, size_t count,
                                        bool geocentric_vertical, look_batch *restrict out) {
    if (!count)
        return;
    double vertical[3][LOOK_BATCH];
    for (size_t i = 0; geocentric_vertical && i < count; i++)
        set_vector(vertical, i, unit(vector_at(lines->receiver_km, i)));
    for (size_t i = 0; !geocentric_vertical && i < count; i++)
        set_vector(vertical, i, geodetic_up(vector_at(lines->receiver_km, i)));
    /* Equations 13 and 14 project the line of sight on north, east and up: x', y' and z'. Here the
     * first two are short by the same factor, cos(latitude), which the azimuth does not mind.
     * Equation 15: tan Az = y' / x', and sin El = z' / d. */
    double x[LOOK_BATCH], y[LOOK_BATCH], z[LOOK_BATCH], level[LOOK_BATCH];
    for (size_t i = 0; i < count; i++) {
        vec3 sight = vector_at(lines->sight, i),
             up = {vertical[0][i], vertical[1][i], vertical[2][i]};
        vec3 east = {-up.y, up.x, 0}, north = cross(up, east);
        x[i] = dot(sight, north);
        y[i] = dot(sight, east);
        z[i] = dot(sight, up);
        level[i] = norm(cross(sight, up));
    }
    atan2_deg_of_all(y, x, count, out->azimuth_deg);
    atan2_deg_of_all(z, level, count, out->elevation_deg);
    for (size_t i = 0; i < count; i++)
        out->azimuth_deg[i] = wrap(out->azimuth_deg[i], 360);
}

/* In place of equation 16, the same point by vectors. The line r + t sight meets the shell where
 * |r + t sight| = |r| + H, so t = sqrt((r · sight)² + H (2 |r| + H)) - r · sight. */
VECTORISED static void find_pierce_points(const sight_lines *restrict lines, size_t count,
                                          double shell_km, look_batch *restrict out) {
    if (!count)
        return;
    double pierce[3][LOOK_BATCH];
    for (size_t i = 0; i < count; i++) {
        vec3 receiver = vector_at(lines->receiver_km, i), sight = vector_at(lines->sight, i);
        double radius = norm(receiver), outward = dot(receiver, sight);
        double distance = sqrt(outward * outward + shell_km * (2 * radius + shell_km)) - outward;
        set_vector(pierce, i, along(receiver, distance, sight));
        out->pierce_radius_km[i] = radius + shell_km;
    }
    places_of_vectors(pierce[0], pierce[1], pierce[2], count, out->pierce_lat_geocentric_deg,
                      out->pierce_lon_deg);
}

void look_at(const double *receiver_m, const double *gps_m, size_t count, look_settings settings,
             look_batch *out) {
    sight_lines lines;
    find_sight_lines(receiver_m, gps_m, count, &lines);
    find_pierce_points(&lines, count, settings.shell_height_km, out);
    if (!settings.without_angles)
        find_look_angles(&lines, count, settings.geocentric_vertical, out);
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
    if (!count)
        return;
    double x[LOOK_BATCH], y[LOOK_BATCH], z[LOOK_BATCH];
    for (size_t i = 0; i <= count; i++) {
        vec3 d = direction_of(lat_deg[i], lon_deg[i]);
        x[i] = d.x;
        y[i] = d.y;
        z[i] = d.z;
    }
    double sine[LOOK_BATCH], cosine[LOOK_BATCH];
    for (size_t i = 0; i < count; i++) {
        vec3 a = {x[i], y[i], z[i]}, b = {x[i + 1], y[i + 1], z[i + 1]};
        sine[i] = norm(cross(a, b));
        cosine[i] = dot(a, b);
    }
    atan2_deg_of_all(sine, cosine, count, angle_rad);
    for (size_t i = 0; i < count; i++)
        angle_rad[i] *= RAD_PER_DEG;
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
