/* A figure being drawn, in units of 1/100 inch from the top left.
 *
 * Data is in colour and all else in grey. For SVG and PDF, cairo draws both on one page, in order.
 * For PNG they are two layers of a byte a pixel, `ink` and `levels`, and a third says where ink
 * lies over the data. So a backdrop can be drawn once and copied, and the result is already a
 * palette image. */
#pragma once

#include <cairo.h>

#include "base/buffer.h"
#include "plot/scale.h"

enum { PIXELS_PER_UNIT = 3 };

typedef struct {
    double x, y;
} point;

typedef struct {
    double x, y, width, height;
} box;

/* Darkness, from 0 for white to 1 for black. */
#define BLACK 1.0

typedef struct {
    figure_format format;
    colormap colours;
    double width, height;
    int columns, rows;
    cairo_t *pen;   /* paths for the grey functions are built here */
    cairo_t *brush; /* and those for canvas_fill_level here */
    cairo_t *cover; /* NULL unless it is PNG */
    uint8_t *ink, *covered, *levels;
    buffer file;
} canvas;

CHECKED bool canvas_open(canvas *c, const figure_style *style, double width, double height,
                         failure *why);
/* Adds the format's ending to the name unless it has it. */
CHECKED bool canvas_save(canvas *c, const char *name, failure *why);
void canvas_free(canvas *c);
/* For two PNG canvases of one size. */
void canvas_copy_backdrop(canvas *c, const canvas *backdrop);

void canvas_set_grey(canvas *c, double darkness);
void canvas_line(canvas *c, point from, point to);
void canvas_circle(canvas *c, point centre, double radius);
/* Each uses up the path. These two stay under any data. */
void canvas_fill(canvas *c, double darkness);
void canvas_stroke(canvas *c, double darkness, double width);
/* Over the data, which must have been drawn; in a backdrop it need not. */
void canvas_stroke_over(canvas *c, double darkness, double width);
void canvas_fill_level(canvas *c, int level);

/* Where dots overlap, the highest level shows. */
typedef struct {
    int reach;
    uint8_t mask[15][16];
} dot_shape;
dot_shape dot_of_radius(double radius);
void canvas_stamp(canvas *c, const dot_shape *shape, point at, uint8_t level);
/* After the last stamp. In SVG and PDF the dots become one image. */
CHECKED bool canvas_show_stamps(canvas *c, failure *why);
