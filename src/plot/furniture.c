#include "plot/furniture.h"

#include <math.h>

#include "write/credits.h"

#define MARGIN 14.0

void draw_heading_and_footer(canvas *c, const char *title, const char *subtitle, credit source) {
    lettering style = {.size = 18, .anchor = 0.5, .widest = c->width - 2 * MARGIN};
    put_text(c, (point){c->width / 2, 21}, style, "%s%s", title,
             source.simulated ? " (SIMULATED)" : "");
    style.size = 12;
    style.quiet = true;
    put_text(c, (point){c->width / 2, 43}, style, "%s", subtitle);
    style.size = 9.5;
    put_text(c, (point){c->width / 2, c->height - 13}, style, "%s  \u00B7  %s  \u00B7  " PROGRAM,
             source.products, data_credit(source.owed_to, source.simulated).text);
}

/* A colour bar, in its own terms: `along` from its low end, and `across` from its bare side. */
typedef struct {
    point low_end;
    double length, breadth, arrow;
    bool upright;
} bar;

static point on_bar(const bar *b, double along, double across) {
    return b->upright ? (point){b->low_end.x + across, b->low_end.y - along}
                      : (point){b->low_end.x + along, b->low_end.y + across};
}

/* Adds one end of the outline: a point if it was exceeded. `outwards` is -1 or 1. */
static void add_end(cairo_t *cr, const bar *b, int outwards, bool is_exceeded) {
    double along = outwards > 0 ? b->length : 0, first = outwards > 0 ? 0 : b->breadth;
    const point corners[] = {on_bar(b, along, first),
                             on_bar(b, along + outwards * b->arrow * is_exceeded, b->breadth / 2),
                             on_bar(b, along, b->breadth - first)};
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        cairo_line_to(cr, corners[i].x, corners[i].y);
}

static void draw_bar(canvas *c, const bar *b, overflow beyond) {
    for (int level = 1; level <= LEVELS; level++) { /* each runs on under the next, against seams */
        point from = on_bar(b, b->length * (level - 1) / LEVELS, 0);
        point to = on_bar(b, b->length * MIN(level + 1, LEVELS) / LEVELS, b->breadth);
        canvas_fill_box(c, (box){from.x, MIN(from.y, to.y), to.x - from.x, fabs(to.y - from.y)},
                        level);
    }
    add_end(c->brush, b, -1, beyond.below);
    canvas_fill_level(c, 1);
    add_end(c->brush, b, 1, beyond.above);
    canvas_fill_level(c, LEVELS);
    add_end(c->pen, b, -1, beyond.below);
    add_end(c->pen, b, 1, beyond.above);
    cairo_close_path(c->pen);
    canvas_stroke_over(c, BLACK, 0.7);
}

void draw_upright_colour_bar(canvas *c, box area, const scale *s, double size, overflow beyond) {
    const double arrow = 8;
    bar b = {
        {area.x, area.y + area.height - arrow}, area.height - 2 * arrow, area.width, arrow, true};
    draw_bar(c, &b, beyond);
    ticks marks;
    scale_ticks(s, (int)(b.length / (1.6 * size)), &marks);
    for (const tick *t = marks.at; t < marks.at + marks.count; t++) {
        point p = on_bar(&b, b.length * t->share, b.breadth);
        canvas_line(c, p, (point){p.x + (*t->label ? 4 : 2), p.y});
        canvas_stroke(c, BLACK, 0.7);
        put_text(c, (point){p.x + 7, p.y}, (lettering){.size = size, .widest = 2.7 * size}, "%s",
                 t->label);
    }
    put_text(c, on_bar(&b, b.length / 2, b.breadth + 4.2 * size),
             (lettering){.size = size, .anchor = 0.5, .widest = area.height + 6, .upright = true},
             "%s", s->label);
}

void draw_colour_bar(canvas *c, point top, double width, const scale *s, overflow beyond) {
    const double height = 12, left = top.x - width / 2, bottom = top.y + height;
    draw_bar(c, &(bar){{left, top.y}, width, height, .arrow = 14}, beyond);
    ticks marks;
    scale_ticks(s, (int)(width / (s->logarithmic ? 40 : 48)), &marks);
    lettering style = {.size = LABEL_SIZE, .anchor = 0.5};
    for (const tick *t = marks.at; t < marks.at + marks.count; t++) {
        double x = left + width * t->share;
        canvas_line(c, (point){x, bottom}, (point){x, bottom + (*t->label ? 5 : 2.5)});
        canvas_stroke(c, BLACK, 0.7);
        put_text(c, (point){x, bottom + 17}, style, "%s", t->label);
    }
    put_text(c, (point){top.x, bottom + 37}, style, "%s", s->label);
}

void draw_no_data(canvas *c, point centre) {
    put_text(c, centre, (lettering){.size = 17, .anchor = 0.5, .halo = true}, " No data ");
}

void degree_ticks(int low, int high, int step, ticks *out) {
    out->count = 0;
    for (int degrees = low; degrees <= high; degrees += step)
        add_tick(out, (double)(degrees - low) / (high - low), "%d\u00B0", degrees);
}

void draw_grid(canvas *c, const axes *a) {
    for (const tick *t = a->x.at; t < a->x.at + a->x.count; t++)
        if (*t->label)
            canvas_line(c, axes_point(&a->area, t->share, 0), axes_point(&a->area, t->share, 1));
    for (const tick *t = a->y.at; t < a->y.at + a->y.count; t++)
        if (*t->label)
            canvas_line(c, axes_point(&a->area, 0, t->share), axes_point(&a->area, 1, t->share));
    canvas_stroke(c, 0.17, GRID_WIDTH);
}

void draw_axes(canvas *c, const axes *a) {
    const box *area = &a->area;
    cairo_rectangle(c->pen, area->x, area->y, area->width, area->height);
    canvas_stroke_over(c, BLACK, FRAME_WIDTH);
    lettering centred = {.size = a->size, .anchor = 0.5};
    for (const tick *t = a->x.at; t < a->x.at + a->x.count; t++) {
        point p = axes_point(area, t->share, 0);
        canvas_line(c, p, (point){p.x, p.y + (*t->label ? 4 : 2)});
        canvas_stroke(c, BLACK, 0.7);
        if (!a->hide_x_numbers)
            put_text(c, (point){p.x, p.y + 3 + a->size}, centred, "%s", t->label);
    }
    for (const tick *t = a->y.at; !a->hide_y_numbers && t < a->y.at + a->y.count; t++) {
        point p = axes_point(area, 0, t->share);
        canvas_line(c, p, (point){p.x - (*t->label ? 4 : 2), p.y});
        canvas_stroke(c, BLACK, 0.7);
        put_text(c, (point){p.x - 7, p.y},
                 (lettering){.size = a->size, .anchor = 1, .widest = 2.9 * a->size}, "%s",
                 t->label);
    }
    if (a->x_label)
        put_text(c, (point){area->x + area->width / 2, area->y + area->height + 2.6 * a->size},
                 centred, "%s", a->x_label);
    centred.upright = true;
    centred.widest = area->height + 8;
    if (a->y_label && !a->hide_y_numbers)
        put_text(c, (point){area->x - 4.2 * a->size, area->y + area->height / 2}, centred, "%s",
                 a->y_label);
}
