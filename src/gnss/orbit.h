/* A satellite's position between the epochs of its orbit files. */
#pragma once

#include "base/memory.h"
#include "geo/earth.h"

/* Lagrange's polynomial through this many epochs gives a GPS orbit of 15-minute steps to about a
 * centimetre (Schenewerk 2003). */
enum { ORBIT_NODES = 10 };

typedef struct {
    int64_t gps_us;
    int64_t step_us; /* of the file that it came from */
    vec3 position_km;
} orbit_point;

typedef LIST(orbit_point) orbit;

/* Call once all points are added. Sorts them, and where files overlap keeps one of each time. */
void orbit_prepare(orbit *o);

/* Remembers the last polynomial, so that times which follow each other cost little. Start from
 * {.of = &orbit}. */
typedef struct {
    const orbit *of;
    int64_t from_gps_us, until_gps_us, origin_gps_us; /* where it serves */
    bool known;
    double node_s[ORBIT_NODES];
    vec3 coefficient[ORBIT_NODES];
} orbit_cursor;

/* NaN more than one step from an unbroken run of ORBIT_NODES epochs. One step is needed because a
 * day's GPS orbits end at 23:45. A single missing epoch does not break a run. */
vec3 orbit_position_km(orbit_cursor *cursor, int64_t gps_us);
