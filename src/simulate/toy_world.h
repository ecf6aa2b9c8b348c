/* Orbits and an ionosphere for SIMULATED days. They look plausible and prove nothing about nature.
 * Everything is a pure function of time, so a day is the same on every run. */
#pragma once

#include "geo/earth.h"

enum { TOY_GPS_SATELLITES = 31 };

vec3 toy_swarm_position_km(char satellite, double unix_s);
vec3 toy_gps_position_km(int number, double unix_s);

typedef struct {
    double density_cm3, temperature_k;
    double roughness; /* 0 to 1: how irregular the plasma is */
    double
        mean_density_cm3; /* along a line of sight, of which a patch or bubble fills only a part */
} toy_plasma;

/* With patches in the polar caps and bubbles after sunset. */
toy_plasma toy_plasma_at(double qd_lat_deg, double qd_lon_deg, double mlt_h, double unix_s);

/* The receiver loses a GPS satellite for spells of 8 s, mostly behind rough plasma. */
bool toy_link_is_lost(int number, double unix_s, double roughness);
/* What slips of one L2 cycle have added to that satellite's TEC: it steps now and then. */
double toy_slipped_tecu(int number, double unix_s);

/* Between -1 and 1, independent for each stream and step. */
double toy_noise(int stream, int64_t step);
/* Noise with structure at all scales from `longest_s` down to a second, as turbulence has. */
double toy_turbulence(int stream, double unix_s, double longest_s);
