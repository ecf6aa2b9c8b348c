#include "plot/quad.h"

#include <math.h>
#include <string.h>

enum { CORNERS = 4 };

/* In pixels, from top to bottom, so that two cells work out the side that they share alike. */
typedef struct {
    point top;
    double bottom_y, slope;
} side;

static side side_between(point a, point b) {
    point top = a.y < b.y ? a : b, bottom = a.y < b.y ? b : a;
    double slope = bottom.y > top.y ? (bottom.x - top.x) / (bottom.y - top.y) : 0;
    return (side){
        {top.x * PIXELS_PER_UNIT, top.y * PIXELS_PER_UNIT}, bottom.y * PIXELS_PER_UNIT, slope};
}

/* The first pixel whose centre lies beyond that. */
static size_t pixel_after(double place, size_t pixels) {
    return (size_t)CLAMP(place + 0.5, 0, (double)pixels);
}

static void stamp_quad(layers *l, const point corner[CORNERS], int level) {
    side sides[CORNERS];
    double top = INFINITY, bottom = -INFINITY;
    for (int i = 0; i < CORNERS; i++) {
        sides[i] = side_between(corner[i], corner[(i + 1) % CORNERS]);
        top = MIN(top, sides[i].top.y);
        bottom = MAX(bottom, sides[i].bottom_y);
    }
    for (size_t row = pixel_after(top, l->rows); row < pixel_after(bottom, l->rows); row++) {
        double y = (double)row + 0.5, left = INFINITY, right = -INFINITY;
        for (const side *s = sides; s < sides + CORNERS; s++)
            if (y > s->top.y && y <= s->bottom_y) {
                double x = s->top.x + (y - s->top.y) * s->slope;
                left = MIN(left, x);
                right = MAX(right, x);
            }
        size_t first = pixel_after(left, l->columns), end = pixel_after(right, l->columns);
        if (first < end)
            memset(l->levels + row * l->columns + first, level, end - first);
        l->has_levels[row] = true;
    }
}

void fill_quad(canvas *c, const point corner[4], int level) {
    if (c->format == FIGURE_PNG) {
        stamp_quad(&c->pixels, corner, level);
        return;
    }
    for (int i = 0; i < CORNERS; i++)
        cairo_line_to(c->brush, corner[i].x, corner[i].y);
    cairo_close_path(c->brush);
    canvas_fill_level(c, level);
}

void finish_quads(canvas *c) {
    if (c->format == FIGURE_PNG)
        cairo_surface_mark_dirty(cairo_get_target(c->brush));
}
