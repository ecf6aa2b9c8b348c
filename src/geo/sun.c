#include "geo/sun.h"

#include <erfa.h>
#include <erfam.h>

#define JULIAN_DATE_OF_1970 2440587.5

/* Towards the Sun is minus the Earth's place from it, plus v / c for the aberration of light: the
 * Earth is 1 au away, to 2 %. ERFA's IAU 2000B matrix turns that to the equator of date. UTC stands
 * in for TT: the Sun moves 0.001 degrees in the difference. */
static vec3 apparent_direction(int day) {
    double from_sun[2][3], from_barycentre[2][3], towards[3], to_intermediate[3][3], turned[3];
    eraEpv00(JULIAN_DATE_OF_1970, day, from_sun, from_barycentre);
    for (int i = 0; i < 3; i++)
        towards[i] = from_barycentre[1][i] / ERFA_DC - from_sun[0][i];
    eraC2i00b(JULIAN_DATE_OF_1970, day, to_intermediate);
    eraRxp(to_intermediate, towards, turned);
    return unit((vec3){turned[0], turned[1], turned[2]});
}

sun_path sun_path_of_day(int day) {
    return (sun_path){day, apparent_direction(day), apparent_direction(day + 1)};
}

/* Between the day's ends, then turned back about the axis by the Earth rotation angle (IERS
 * Conventions 2010, chapter 5). */
vec3 sun_direction(const sun_path *sun, double share_of_day) {
    vec3 s = unit(along(scaled(sun->at_start, 1 - share_of_day), share_of_day, sun->at_end));
    double sine = 0, cosine = 0;
    sincos_deg(eraEra00(JULIAN_DATE_OF_1970 + sun->day, share_of_day) * DEG_PER_RAD, &sine,
               &cosine);
    return (vec3){cosine * s.x + sine * s.y, cosine * s.y - sine * s.x, s.z};
}
