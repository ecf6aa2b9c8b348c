/* What every figure has around its data: titles, axes, a colour bar, a footer. */
#pragma once

#include "plot/lettering.h"

#define LABEL_SIZE 13.0
#define FRAME_WIDTH 0.9
#define GRID_WIDTH 0.5
#define GRID_GREY 0.25
enum { HEADING_HEIGHT = 62, COLOUR_BAR_HEIGHT = 62, FOOTER_HEIGHT = 26 };

typedef struct {
    const char *products; /* versions and windows */
    bool simulated;
    const char *owed_to; /* the satellites' credits */
} credit;

/* Simulated data is labelled at the top as well as in the footer. */
void draw_heading_and_footer(canvas *c, const char *title, const char *subtitle, credit source);
/* Centred below that point. An end that was exceeded gets an arrow. */
void draw_colour_bar(canvas *c, point top, double width, const scale *s, overflow beyond);
/* Beside a panel, with its arrows inside `area`. */
void draw_upright_colour_bar(canvas *c, box area, const scale *s, double size, overflow beyond);
void draw_no_data(canvas *c, point centre);

typedef struct {
    box area;
    ticks x, y;
    const char *x_label, *y_label; /* NULL for none */
    double size;
    bool hide_x_numbers;
    bool hide_y_numbers; /* with their ticks and the label */
} axes;

static inline point axes_point(const box *area, double x_share, double y_share) {
    return (point){area->x + x_share * area->width, area->y + (1 - y_share) * area->height};
}
/* Whole degrees from low to high. */
void degree_ticks(int low, int high, int step, ticks *out);
void draw_grid(canvas *c, const axes *a);
void draw_axes(canvas *c, const axes *a);
