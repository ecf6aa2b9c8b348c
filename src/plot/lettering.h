/* Text on a canvas, in the built-in font. "^{..}" and "_{..}" are super- and subscripts; a hyphen
 * that starts a number becomes a minus sign, and "<=" and ">=" become single signs. */
#pragma once

#include "plot/canvas.h"

typedef struct {
    double size;
    double anchor; /* 0: the point is the text's start; 0.5: its middle; 1: its end */
    double widest; /* if not 0, longer text is set smaller */
    bool upright;  /* reads from bottom to top */
    bool halo;     /* a white edge, to stay readable over data */
    bool quiet;    /* grey */
} lettering;

/* The point lies at half the height of a capital. */
void put_text(canvas *c, point at, lettering style, const char *format, ...) PRINTF(4, 5);
