/* The main field, B = -grad V, of the IGRF's potential (Alken et al. 2021, equation 1):
 *   V = a Σ_n Σ_m (a / r)^(n+1) (g_nm cos mλ + h_nm sin mλ) P_nm(cos θ).
 * It is summed in Cartesian form, by Cunningham's (1970) recursion for solid harmonics: that needs
 * no trigonometry and has no trouble at the poles. */
#pragma once

#include "geo/earth.h"
#include "geo/igrf.h"

enum { LANES = 8 };

typedef struct {
    double x[LANES], y[LANES], z[LANES];
} vec3_lanes;

INLINE vec3 lane_of(const vec3_lanes *v, int i) { return (vec3){v->x[i], v->y[i], v->z[i]}; }
INLINE void set_lane(vec3_lanes *v, int i, vec3 value) {
    v->x[i] = value.x;
    v->y[i] = value.y;
    v->z[i] = value.z;
}

typedef struct {
    float from_previous, from_second_previous; /* the recursion in degree */
    float of_cosine[3], of_sine[3];            /* this harmonic's share in Bx, By and Bz */
} field_term;

typedef struct {
    /* By order, then degree. A gradient reaches one degree higher than its potential. */
    field_term term[IGRF_DEGREE + 2][IGRF_DEGREE + 2];
    vec3 dipole_x, dipole_y, dipole_north; /* the centred dipole's frame */
} main_field;

void main_field_prepare(const gauss_coefficients *gauss, main_field *field);

/* The field at LANES points, from the harmonics up to `degree`. Single precision gives its
 * direction to 1e-6 rad. */
void main_field_at(const main_field *field, int degree, const vec3_lanes *point_km,
                   vec3_lanes *b_nt);

/* The longitude in the centred dipole's frame. */
INLINE double dipole_longitude_deg(const main_field *field, vec3 p) {
    return atan2_deg(dot(p, field->dipole_y), dot(p, field->dipole_x));
}
