/* A figure being drawn, in units of 1/100 inch from the top left.
 *
 * Data is in colour and all else in grey. For SVG and PDF, cairo draws both on one page, in order.
 * For PNG they are layers (layers.h). */
#pragma once

#include <cairo.h>

#include "base/buffer.h"
#include "plot/layers.h"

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
    cairo_t *pen;   /* paths for the grey functions are built here */
    cairo_t *brush; /* and those for canvas_fill_level here */
    cairo_t *cover; /* NULL unless it is PNG */
    layers pixels;  /* in SVG and PDF, only for dots */
    buffer file;
} canvas;

CHECKED bool canvas_open(canvas *c, const figure_style *style, double width, double height,
                         failure *why);
/* On layers from `stock`. Draw only with the functions below and put_text, which note the rows
 * that they touch. */
CHECKED bool canvas_open_from(canvas *c, layer_stock *stock, const figure_style *style,
                              double width, double height, failure *why);
/* Adds the format's ending to the name unless it has it. */
CHECKED bool canvas_save(canvas *c, const char *name, failure *why);
void canvas_free(canvas *c);
/* For what is drawn with cairo itself. */
void canvas_note_ink(canvas *c, double top, double bottom);

void canvas_set_grey(canvas *c, double darkness);
void canvas_line(canvas *c, point from, point to);
void canvas_circle(canvas *c, point centre, double radius);
/* Each uses up the path. These two stay under any data. */
void canvas_fill(canvas *c, double darkness);
void canvas_stroke(canvas *c, double darkness, double width);
/* Over the data, which must have been drawn; in a backdrop it need not. */
void canvas_stroke_over(canvas *c, double darkness, double width);
/* The same for a long, thin, undashed path, and much faster in a PNG. There it cannot lighten
 * what is beneath. Only the part inside the disc is drawn. */
typedef struct {
    double darkness, width;
    bool is_over;
    point centre;
    double radius;
} fine_line;
void canvas_stroke_fine(canvas *c, fine_line style);
void canvas_fill_level(canvas *c, int level);
/* Boxes that share an edge leave no seam. */
void canvas_fill_box(canvas *c, box area, int level);

/* A box among the dots, which may be one of very many. */
void canvas_stamp_box(canvas *c, point top_left, point bottom_right, int level);
/* After the last dot. In SVG and PDF the dots become one image. */
CHECKED bool canvas_show_dots(canvas *c, failure *why);
