/* Samples as round dots. Where they overlap, the highest level shows. */
#pragma once

#include "plot/canvas.h"

enum { WIDEST_DOT = 16 };

/* Along a track, many samples in a row fall on one pixel, and only their highest is stamped. */
typedef struct {
    layers *onto;
    int reach;
    uint8_t mask[WIDEST_DOT - 1][WIDEST_DOT];
    size_t left, top; /* of the dot that waits */
    uint8_t level;    /* 0 if none does */
} dots;

dots dots_start(canvas *c, double radius);
void dots_add(dots *d, point at, uint8_t level);
/* After the last dot, and before canvas_show_dots. */
void dots_finish(dots *d);
