#include "simulate/toy_world.h"

#define GM_KM3_S2 398600.4418
#define SIDEREAL_DAY_S 86164.0905
#define REFERENCE_UNIX_S 1426550400.0 /* 2015-03-17, when the toy storm begins */

static vec3 on_circle_km(double radius_km, double inclination_deg, double node_deg,
                         double phase_deg, double unix_s) {
    double t = unix_s - REFERENCE_UNIX_S;
    double rate_deg_s = sqrt(GM_KM3_S2 / radius_km) / radius_km * DEG_PER_RAD;
    double node_lon_deg = node_deg - t * (360 / SIDEREAL_DAY_S), sine = 0, cosine = 0;
    sincos_deg(phase_deg + rate_deg_s * t, &sine, &cosine);
    return along(scaled(direction_of(0, node_lon_deg), radius_km * cosine), radius_km * sine,
                 direction_of(inclination_deg, node_lon_deg + 90));
}

vec3 toy_swarm_position_km(char satellite, double unix_s) {
    double days = (unix_s - REFERENCE_UNIX_S) / 86400;
    if (satellite == 'B')
        return on_circle_km(EARTH_RADIUS_KM + 515, 87.75, 318 - 0.3 * days, 140, unix_s);
    return on_circle_km(EARTH_RADIUS_KM + 455, 87.35,
                        297 + (satellite == 'C' ? 1.4 : 0) - 0.36 * days, 10, unix_s);
}

vec3 toy_gps_position_km(int number, double unix_s) {
    return on_circle_km(26560, 55, 60.0 * (number % 6), 11.9 * number, unix_s);
}

double toy_noise(int stream, int64_t step) {
    uint64_t x = (uint64_t)step * 0x9E3779B97F4A7C15U + (uint64_t)stream * 0xD1B54A32D192ED03U;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9U; /* the mixer of SplitMix64 */
    x = (x ^ x >> 27) * 0x94D049BB133111EBU;
    return (double)(int64_t)((x ^ x >> 31) >> 11) * 0x1p-52 - 1;
}

static double smooth_noise(int stream, double place) {
    double whole = floor(place), t = place - whole;
    double a = toy_noise(stream, (int64_t)whole), b = toy_noise(stream, (int64_t)whole + 1);
    return a + (b - a) * t * t * (3 - 2 * t);
}

double toy_turbulence(int stream, double unix_s, double longest_s) {
    double sum = 0, scale_s = longest_s, strength = 0.7;
    for (int octave = 0; scale_s > 0.7; octave++) {
        sum += strength * smooth_noise(stream * 16 + octave, unix_s / scale_s);
        scale_s /= 2.7;
        strength *= 0.5;
    }
    return sum;
}

/* 1 at the centre, one half at that distance, and soon nothing. */
static double bump(double distance, double half_width) {
    double x = 1 + 0.189 * distance * distance / (half_width * half_width);
    return 1 / (x * x * x * x);
}

static double around_hour(double mlt_h, double centre_h, double half_width_h) {
    return bump(wrap(mlt_h - centre_h + 12, 24) - 12, half_width_h);
}

/* 1 within that distance, 0 beyond it, with a wall about `wall` thick between. */
static double plateau(double distance, double half_width, double wall) {
    double t = CLAMP(0.5 + (half_width - fabs(distance)) / wall, 0, 1);
    return t * t * (3 - 2 * t);
}

/* Polar cap patches: discs of dense plasma, at most one in each square of a lattice that drifts
 * from noon to midnight. Gives the factor by which they raise the density. */
static double patch_factor(double qd_lat_deg, double mlt_h, double unix_s) {
    const double square_deg = 9, radius_deg = 1.8, drift_deg_s = 0.005;
    double from_pole_deg = 90 - fabs(qd_lat_deg), in_cap = plateau(from_pole_deg, 14, 4);
    if (in_cap == 0)
        return 1;
    double dawnward = 0, to_midnight = 0;
    sincos_deg(15 * mlt_h, &dawnward, &to_midnight);
    double x = from_pole_deg * dawnward / square_deg;
    double y =
        (from_pole_deg * to_midnight - drift_deg_s * (unix_s - REFERENCE_UNIX_S)) / square_deg;
    double strength = toy_noise(qd_lat_deg > 0 ? 3 : 4, 16 * llround(y) + llround(x));
    double from_centre_deg = square_deg * hypot(x - round(x), y - round(y));
    return strength < -0.4
               ? 1
               : 1 + in_cap * (2.5 + strength) * plateau(from_centre_deg, radius_deg, 0.8);
}

/* Equatorial bubbles: thin sheets of emptied flux tubes, which lean to the west with latitude, so
 * that a polar orbit cuts through them. Gives the share of the plasma that is missing. */
static double bubble_depth(double qd_lat_deg, double qd_lon_deg) {
    const double spacing_deg = 3, lean_per_deg = 0.02;
    double sheet = (qd_lon_deg + lean_per_deg * qd_lat_deg * qd_lat_deg) / spacing_deg;
    return (0.65 + 0.25 * toy_noise(5, llround(sheet))) * plateau(sheet - round(sheet), 0.1, 0.05);
}

toy_plasma toy_plasma_at(double qd_lat_deg, double qd_lon_deg, double mlt_h, double unix_s) {
    double lat = fabs(qd_lat_deg), days = (unix_s - REFERENCE_UNIX_S) / 86400;
    double storm = MIN(1, bump(days - 0.75, 0.7) + 0.25 + 0.2 * smooth_noise(1, days / 1.5));
    double day = around_hour(mlt_h, 14, 5.5) * bump(lat, 60);
    double oval_deg = 75 - 9 * storm - 6 * around_hour(mlt_h, 0, 6);
    double oval = bump(lat - oval_deg, 4.5), cap = bump(90 - lat, 90 - oval_deg);
    double trough = bump(lat - oval_deg + 9, 3.5) * around_hour(mlt_h, 0, 6);
    double crests = bump(lat - 12, 9) * around_hour(mlt_h, 16.5, 5);
    double bubbles = bump(lat - 7, 8) * around_hour(mlt_h, 21, 1.8) *
                     MAX(0, 0.35 + smooth_noise(2, qd_lon_deg / 25 + 40 * floor(days)));
    double smooth_cm3 = (4e4 + 3.5e5 * day + 1.2e6 * crests + 6e4 * oval) * (1 - 0.75 * trough);
    double emptied = bubble_depth(qd_lat_deg, qd_lon_deg) * CLAMP(5 * bubbles - 0.5, 0, 1);
    double factor = patch_factor(qd_lat_deg, mlt_h, unix_s) * (1 - emptied);
    return (toy_plasma){.density_cm3 = smooth_cm3 * factor,
                        .temperature_k = 1150 + 800 * day + 1200 * around_hour(mlt_h, 6.5, 1.6) +
                                         1500 * trough + 1100 * oval + 500 * cap - 350 * crests,
                        .roughness =
                            MIN(1, (0.35 + 0.65 * storm) * (oval + 0.7 * cap) + 0.7 * bubbles),
                        .mean_density_cm3 = smooth_cm3 * (0.85 + 0.15 * factor)};
}

bool toy_link_is_lost(int number, double unix_s, double roughness) {
    const double spell_s = 8, chance_in_calm = 0.0001, chance_in_roughest = 0.004;
    double dice = (1 + toy_noise(number + 80, (int64_t)floor(unix_s / spell_s))) / 2;
    return dice < chance_in_calm + chance_in_roughest * roughness;
}

double toy_slipped_tecu(int number, double unix_s) {
    const double l2_cycle_tecu = 2.32, spell_s = 7200;
    int64_t spell = (int64_t)floor(unix_s / spell_s + toy_noise(number + 120, 0));
    return toy_noise(number + 160, spell) > 0.7 ? l2_cycle_tecu : 0;
}
