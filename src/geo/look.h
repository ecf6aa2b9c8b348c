/* The line of sight from a receiver to a GPS satellite: Pignalberi (2021), equations 13 to 16. */
#pragma once

#include "base/compiler.h"

typedef struct {
    double shell_height_km;   /* above the receiver's radius */
    bool geocentric_vertical; /* else that of WGS84 */
    bool without_angles;      /* leaves azimuth and elevation unset */
} look_settings;

enum { LOOK_BATCH = 256 };

typedef struct {
    double azimuth_deg[LOOK_BATCH]; /* 0 to 360, from north through east */
    double elevation_deg[LOOK_BATCH];
    double pierce_lat_geocentric_deg[LOOK_BATCH], pierce_lon_deg[LOOK_BATCH];
    double pierce_radius_km[LOOK_BATCH];
} look_batch;

/* Positions are x, y, z, x, y, z... in metres, for at most LOOK_BATCH records. */
void look_at(const double *receiver_m, const double *gps_m, size_t count, look_settings settings,
             look_batch *out);

/* The longitude that equation 16's arcsine gives for a pierce point: it cannot be more than 90
 * degrees from the receiver's, so it is wrong beyond the pole. */
double arcsine_pierce_lon_deg(const double receiver_m[3], double pierce_lon_deg);

/* The great-circle distance from each point to the next, at the first one's radius. The last is
 * NaN. A radius in km is radius_offset_km + radius_scale * radial[i]. */
void arcs_to_next_km(const double *lat_deg, const double *lon_deg, const double *radial,
                     double radius_scale, double radius_offset_km, size_t count, double *arc_km);
