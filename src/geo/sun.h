/* Where the Sun stands, through one UT day. */
#pragma once

#include "geo/earth.h"

typedef struct {
    int day;
    vec3 at_start, at_end; /* in the celestial intermediate frame, where it hardly moves */
} sun_path;

sun_path sun_path_of_day(int day);
/* Earth-fixed. UT1 is taken as UTC, which costs at most 0.004 degrees. */
vec3 sun_direction(const sun_path *sun, double share_of_day);
