#include "plot/projection.h"

#include "base/vector_math.h"

/* Robinson's table, every 5 degrees: the parallel's length, and its distance from the equator. One
 * row before the equator mirrors it; one past the pole continues its second differences. */
static const double LENGTH[] = {0.9986, 1.0000, 0.9986, 0.9954, 0.9900, 0.9822, 0.9730,
                                0.9600, 0.9427, 0.9216, 0.8962, 0.8679, 0.8350, 0.7986,
                                0.7597, 0.7186, 0.6732, 0.6213, 0.5722, 0.5322, 0.5013};
static const double DISTANCE[] = {-0.0620, 0.0000, 0.0620, 0.1240, 0.1860, 0.2480, 0.3100,
                                  0.3720,  0.4340, 0.4958, 0.5571, 0.6176, 0.6769, 0.7346,
                                  0.7903,  0.8435, 0.8936, 0.9394, 0.9761, 1.0000, 1.0111};

/* The Catmull-Rom cubic between p[1] and p[2]. */
static double between(const double *p, double t) {
    return p[1] + t / 2 *
                      (p[2] - p[0] +
                       t * (2 * p[0] - 5 * p[1] + 4 * p[2] - p[3] +
                            t * (3 * (p[1] - p[2]) + p[3] - p[0])));
}

point project_robinson(double lat_deg, double lon_deg) {
    double place = MIN(fabs(lat_deg), 90) / 5;
    int row = MIN((int)place, 17);
    return (point){0.8487 * lon_deg * RAD_PER_DEG * between(LENGTH + row, place - row),
                   copysign(1.3523 * between(DISTANCE + row, place - row), lat_deg)};
}

point project_stereographic(double lat_deg, double lon_deg, bool south) {
    double sin_lat = 0, cos_lat = 0, sin_lon = 0, cos_lon = 0;
    sincos_deg(south ? -lat_deg : lat_deg, &sin_lat, &cos_lat);
    sincos_deg(lon_deg, &sin_lon, &cos_lon);
    double distance = 2 * cos_lat / (1 + sin_lat);
    return (point){distance * sin_lon, distance * (south ? cos_lon : -cos_lon)};
}

map map_at(map_kind kind, point centre, double half_width) {
    point edge = kind == MAP_WORLD ? project_robinson(0, 180)
                                   : project_stereographic(POLAR_EDGE_DEG, 90, false);
    return (map){kind, centre, half_width, half_width / edge.x};
}

point map_point(const map *m, double lat_deg, double lon_deg) {
    point p = m->kind == MAP_WORLD
                  ? project_robinson(lat_deg, fabs(lon_deg) <= 180 ? lon_deg
                                                                   : wrap(lon_deg + 180, 360) - 180)
                  : project_stereographic(lat_deg, lon_deg, m->kind == MAP_SOUTH);
    return (point){m->centre.x + m->magnification * p.x, m->centre.y - m->magnification * p.y};
}

bool map_shows(const map *m, double lat_deg) {
    return m->kind == MAP_WORLD ? fabs(lat_deg) <= 90
                                : (m->kind == MAP_SOUTH ? -lat_deg : lat_deg) >= POLAR_EDGE_DEG;
}

point dial_point(point centre, double radius, double qd_lat_deg, double mlt_h) {
    double distance = radius * (90 - fabs(qd_lat_deg)) / (90 - POLAR_EDGE_DEG), sine = 0,
           cosine = 0;
    sincos_deg(15 * mlt_h, &sine, &cosine);
    return (point){centre.x + distance * sine, centre.y + distance * cosine};
}
