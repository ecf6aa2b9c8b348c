/* Thin, smooth lines of many short pieces, such as coasts, straight onto layers. cairo works out
 * the outline of the whole stroke first, which takes ten times as long. */
#pragma once

#include "plot/layers.h"

/* Lengths are in pixels, and a pixel's centre is at a half. */
typedef struct {
    double width, darkness;
    bool covers;                       /* lies over the data */
    double centre_x, centre_y, radius; /* of the disc outside which nothing is drawn */
} hairline;

/* Ink only gets darker, so pieces may overlap. Their ends are round. */
void draw_hairline(layers *l, const hairline *pen, double x0, double y0, double x1, double y1);
