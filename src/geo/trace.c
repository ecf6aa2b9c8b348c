#include "geo/trace.h"

#define MEAN_RADIUS_KM 6371.009
/* From here on the field is a centred dipole, to 0.0002 degrees at the foot of the line. */
#define DIPOLE_BEYOND_KM (1000 * IGRF_RADIUS_KM)
/* Steps, as shares of the distance from the Earth's centre. */
#define LONGEST_STEP 0.2
#define LONGEST_LEVEL_STEP 0.08 /* a line bends most near its apex */
#define LAST_STEP 2e-5
enum { MOST_STEPS = 200 };

typedef struct {
    vec3_lanes at, heading; /* the heading is a unit vector along the field */
    double sense[LANES];    /* +1 to go with the field, -1 against it */
    double climb[LANES];    /* the height gained per km along the line */
    double step_km[LANES];  /* 0 once the line has arrived */
    int degree;
} lines;

/* Harmonics weaker than about 1e-5 of the dipole are left out. At the surface each degree is about
 * 0.52 of the one before, and degree n falls off faster than the dipole by (a / r)^(n-1). */
static int degree_needed(double radius_km) {
    double fall = 0.52 * IGRF_RADIUS_KM / radius_km, strength = 0.5 * fall;
    int degree = 2;
    while (degree < IGRF_DEGREE && strength * fall > 1e-5) {
        strength *= fall;
        degree++;
    }
    return degree;
}

INLINE void heading_at(const main_field *field, int degree, const vec3_lanes *at,
                       vec3_lanes *heading) {
    main_field_at(field, degree, at, heading);
    for (int i = 0; i < LANES; i++)
        set_lane(heading, i, unit(lane_of(heading, i)));
}

/* One classical Runge-Kutta step of dr/ds = ± B / |B|: r += step (k1 + 2 k2 + 2 k3 + k4) / 6, with
 * each slope k taken where the one before it leads. */
VECTORISED static void advance(const main_field *field, lines *l) {
    static const double REACH[] = {0.5, 0.5, 1}, WEIGHT[] = {2, 2, 1};
    vec3_lanes slope = l->heading, sum = slope, probe;
    for (int stage = 0; stage < 3; stage++) {
        for (int i = 0; i < LANES; i++)
            set_lane(&probe, i,
                     along(lane_of(&l->at, i), REACH[stage] * l->sense[i] * l->step_km[i],
                           lane_of(&slope, i)));
        heading_at(field, l->degree, &probe, &slope);
        for (int i = 0; i < LANES; i++)
            set_lane(&sum, i, along(lane_of(&sum, i), WEIGHT[stage], lane_of(&slope, i)));
    }
    for (int i = 0; i < LANES; i++)
        set_lane(&l->at, i,
                 along(lane_of(&l->at, i), l->sense[i] * l->step_km[i] / 6, lane_of(&sum, i)));
    heading_at(field, l->degree, &l->at, &l->heading);
}

/* Aims each line's next step at its apex, by the secant method on the climb. Near the magnetic
 * equator the steps, and so their errors, shrink with the distance to the apex: the latitude there
 * is the square root of a tiny height. Before there is a secant, the line is taken to bend as a
 * dipole's does at its apex, where the climb falls by 2 / r per km. Returns false when all have
 * arrived. */
VECTORISED static bool aim(lines *l, bool first) {
    double radius_km[LANES], nearest_km = INFINITY;
    for (int i = 0; i < LANES; i++) {
        vec3 at = lane_of(&l->at, i);
        double r = norm(at), climb = l->sense[i] * dot(lane_of(&l->heading, i), geodetic_up(at));
        bool under_way = first | (l->step_km[i] != 0); /* no branch, so that the loop vectorises */
        climb = under_way ? climb : l->climb[i];
        double bend = l->step_km[i] != 0 ? (l->climb[i] - climb) / l->step_km[i] : 2 / r;
        double longest =
            r * (LONGEST_LEVEL_STEP + (LONGEST_STEP - LONGEST_LEVEL_STEP) * climb * climb);
        double step = CLAMP(climb / MAX(bend, 0.5 / r), -longest, longest);
        l->step_km[i] = fabs(climb) > LAST_STEP && r < DIPOLE_BEYOND_KM ? step : 0;
        l->climb[i] = climb;
        radius_km[i] = r;
    }
    for (int i = 0; i < LANES; i++)
        if (l->step_km[i] != 0)
            nearest_km = MIN(nearest_km, radius_km[i]);
    l->degree = degree_needed(nearest_km);
    return nearest_km < INFINITY;
}

static double height_km(vec3 p_km) { return geodetic_height_km(p_km, geodetic_up(p_km)); }

/* R + h_A. Far out the line is a dipole's, r = r_A cos²(dipole latitude). Otherwise it has stopped
 * so near its apex that a parabola adds the rest: climb² / (2 bend), with bend = 2 / r. */
static double apex_radius_km(vec3 end, double off_axis_km, double climb) {
    double r = norm(end);
    return r >= DIPOLE_BEYOND_KM ? r * r * r / (off_axis_km * off_axis_km)
                                 : MEAN_RADIUS_KM + height_km(end) + climb * climb * r / 4;
}

/* cos²(latitude) = (R + h) / (R + h_A). The way up goes against a field that points down. */
static vec3 coordinates(const main_field *field, vec3 start, const lines *l, int lane) {
    vec3 end = lane_of(&l->at, lane);
    double x = dot(end, field->dipole_x), y = dot(end, field->dipole_y);
    double off_axis = sqrt(x * x + y * y);
    double apex_km = apex_radius_km(end, off_axis, l->climb[lane]);
    double cos2 = (MEAN_RADIUS_KM + height_km(start)) / apex_km;
    cos2 = cos2 > 1 ? 1 : cos2;
    double k = sqrt(cos2) / off_axis;
    return (vec3){k * x, k * y, -l->sense[lane] * sqrt(1 - cos2)};
}

void trace_quasi_dipole(const main_field *field, const vec3 *point_km, size_t count, vec3 *qd) {
    for (size_t first = 0; first < count; first += LANES) {
        int used = (int)MIN(count - first, LANES);
        const vec3 *start = point_km + first;
        lines l = {0};
        for (int i = 0; i < LANES; i++)
            set_lane(&l.at, i, start[MIN(i, used - 1)]);
        heading_at(field, IGRF_DEGREE, &l.at, &l.heading);
        for (int i = 0; i < LANES; i++)
            l.sense[i] = dot(lane_of(&l.heading, i), geodetic_up(lane_of(&l.at, i))) > 0 ? 1 : -1;
        for (int steps = 0; steps < MOST_STEPS && aim(&l, !steps); steps++)
            advance(field, &l);
        for (int i = 0; i < used; i++)
            qd[first + (size_t)i] = coordinates(field, start[i], &l, i);
    }
}
