#include "geo/field.h"

enum { X, Y, Z };

/* Adds to one component the harmonic (n, m), whose recursion starts from 1, not (2m - 1)!!. */
static void add_term(main_field *field, int n, int m, int axis, double of_cosine, double of_sine) {
    double start = 1;
    for (int k = 3; k < 2 * m; k += 2)
        start *= k;
    field->term[m][n].of_cosine[axis] += (float)(start * of_cosine);
    field->term[m][n].of_sine[axis] += (float)(start * of_sine);
}

/* B = -grad V for one term of the potential: Montenbruck and Gill (2000), section 3.2.5. With the
 * solid harmonics V_nm and W_nm = (a / r)^(n+1) P_nm (cos mλ, sin mλ), the term c V_nm + s W_nm
 * gives harmonics of degree n + 1:
 *   Bz = (n - m + 1) (c V_m + s W_m)
 *   Bx = up (c V_{m+1} + s W_{m+1}) - down (c V_{m-1} + s W_{m-1})
 *   By = up (c W_{m+1} - s V_{m+1}) + down (c W_{m-1} - s V_{m-1}) */
static void add_gradient(main_field *field, int n, int m, double c, double s) {
    add_term(field, n + 1, m, Z, (n - m + 1) * c, (n - m + 1) * s);
    double up = m ? 0.5 : 1, down = 0.5 * (n - m + 2) * (n - m + 1);
    add_term(field, n + 1, m + 1, X, up * c, up * s);
    add_term(field, n + 1, m + 1, Y, -up * s, up * c);
    if (m) {
        add_term(field, n + 1, m - 1, X, -down * c, -down * s);
        add_term(field, n + 1, m - 1, Y, -down * s, down * c);
    }
}

/* Schmidt's semi-normalisation: sqrt(2 (n - m)! / (n + m)!), and 1 for m = 0. */
static double schmidt_factor(int n, int m) {
    double square = m ? 2 : 1;
    for (int k = n - m + 1; k <= n + m; k++)
        square /= k;
    return sqrt(square);
}

/* The centred dipole's frame (Laundal and Richmond 2017): north is -(g11, h11, g10), and y is at
 * right angles to it and to the Earth's axis. */
static void place_dipole(const gauss_coefficients *gauss, main_field *field) {
    field->dipole_north = unit((vec3){-gauss->g[1][1], -gauss->h[1][1], -gauss->g[1][0]});
    field->dipole_y = unit(cross((vec3){0, 0, 1}, field->dipole_north));
    field->dipole_x = cross(field->dipole_y, field->dipole_north);
}

void main_field_prepare(const gauss_coefficients *gauss, main_field *field) {
    *field = (main_field){0};
    for (int n = 1; n <= IGRF_DEGREE; n++)
        for (int m = 0; m <= n; m++)
            add_gradient(field, n, m, schmidt_factor(n, m) * gauss->g[n][m],
                         schmidt_factor(n, m) * gauss->h[n][m]);
    for (int m = 0; m <= IGRF_DEGREE + 1; m++)
        for (int n = m; n <= IGRF_DEGREE + 1; n++) {
            field->term[m][n].from_previous = (float)(2 * n + 1) / (float)(n + 1 - m);
            field->term[m][n].from_second_previous = (float)(n + m) / (float)(n + 1 - m);
        }
    place_dipole(gauss, field);
}

typedef float lanes __attribute__((vector_size(FLOATS_IN_A_VECTOR * sizeof(float))));

/* With lengths in units of a, Cunningham's recursion is (Montenbruck and Gill 2000, section 3.2.4)
 *   in order:   V_mm + i W_mm = (2m - 1) (x + i y) / r² (V + i W)_{m-1,m-1},  V_00 = 1 / r
 *   in degree:  V_{n+1,m} = ((2n + 1) z V_nm - (n + m) V_{n-1,m}) / ((n + 1 - m) r²),  W alike.
 * `cosine` and `sine` carry the first, without its factor (see add_term), and `harmonic` the
 * second.
 *
 * Its indexes depend on no input. Sanitized, it would take most of the tests' time. */
NOT_SANITIZED VECTORISED static void sum_harmonics(const main_field *field, int degree,
                                                   const vec3_lanes *point_km, int first,
                                                   vec3_lanes *b_nt) {
    lanes x = {0}, y = {0}, z = {0}, inverse_r2 = {0}, cosine = {0}, sine = {0}, b[3] = {{0}};
    for (int i = 0; i < FLOATS_IN_A_VECTOR; i++) {
        vec3 p = scaled(lane_of(point_km, first + i), 1 / IGRF_RADIUS_KM);
        double k = 1 / dot(p, p);
        x[i] = (float)(k * p.x);
        y[i] = (float)(k * p.y);
        z[i] = (float)(k * p.z);
        inverse_r2[i] = (float)k;
        cosine[i] = sqrtf((float)k);
    }
    for (int m = 0; m <= degree + 1; m++) {
        lanes previous = {0}, harmonic = previous + 1, with_cosine[3] = {{0}}, with_sine[3] = {{0}};
        for (int n = m; n <= degree + 1; n++) {
            const field_term *t = &field->term[m][n];
            for (int axis = X; axis <= Z; axis++) {
                with_cosine[axis] += t->of_cosine[axis] * harmonic;
                with_sine[axis] += t->of_sine[axis] * harmonic;
            }
            lanes next =
                t->from_previous * z * harmonic - t->from_second_previous * inverse_r2 * previous;
            previous = harmonic;
            harmonic = next;
        }
        for (int axis = X; axis <= Z; axis++)
            b[axis] += with_cosine[axis] * cosine + with_sine[axis] * sine;
        lanes turned = x * cosine - y * sine;
        sine = x * sine + y * cosine;
        cosine = turned;
    }
    for (int i = 0; i < FLOATS_IN_A_VECTOR; i++)
        set_lane(b_nt, first + i, (vec3){b[X][i], b[Y][i], b[Z][i]});
}

void main_field_at(const main_field *field, int degree, const vec3_lanes *point_km,
                   vec3_lanes *b_nt) {
    for (int first = 0; first < LANES; first += FLOATS_IN_A_VECTOR)
        sum_harmonics(field, degree, point_km, first, b_nt);
}
