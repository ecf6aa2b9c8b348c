/* Geographic maps, without their data. */
#pragma once

#include "geo/magnetic.h"
#include "plot/projection.h"

enum { POLAR_PARALLELS = 4 };

/* The QD equator, and 50 to 80 degrees in each hemisphere. */
typedef struct {
    qd_parallel equator, polar[2][POLAR_PARALLELS];
    double height_km;
} qd_lines;
void find_qd_lines(const magnetic_day *model, double height_km, qd_lines *lines);

/* Land, coasts, borders and the graticule. */
void draw_map_under(canvas *c, const map *m);
/* The frame and its labels; and QD lines, if not NULL. */
void draw_map_over(canvas *c, const map *m, const qd_lines *lines, double label_size);
/* For data that covers the land. */
void draw_coasts_over(canvas *c, const map *m);
