#include "plot/furniture.h"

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

static void draw_arrow(canvas *c, point base, double length, double height, int level) {
    cairo_move_to(c->brush, base.x, base.y);
    cairo_line_to(c->brush, base.x + length, base.y + height / 2);
    cairo_line_to(c->brush, base.x, base.y + height);
    cairo_close_path(c->brush);
    canvas_fill_level(c, level);
}

void draw_colour_bar(canvas *c, point top, double width, const scale *s, overflow beyond) {
    const double height = 12, arrow = 14, left = top.x - width / 2, right = left + width,
                 bottom = top.y + height;
    for (int level = 1; level <= LEVELS; level++) /* each runs on under the next, against seams */
        canvas_fill_box(c,
                        (box){left + width * (level - 1) / LEVELS, top.y,
                              width * MIN(2, LEVELS + 1 - level) / LEVELS, height},
                        level);
    if (beyond.below)
        draw_arrow(c, (point){left, top.y}, -arrow, height, 1);
    if (beyond.above)
        draw_arrow(c, (point){right, top.y}, arrow, height, LEVELS);
    canvas_line(c, (point){left, top.y}, (point){right, top.y});
    cairo_line_to(c->pen, right + arrow * beyond.above, top.y + height / 2);
    cairo_line_to(c->pen, right, bottom);
    cairo_line_to(c->pen, left, bottom);
    cairo_line_to(c->pen, left - arrow * beyond.below, top.y + height / 2);
    cairo_close_path(c->pen);
    canvas_stroke_over(c, BLACK, 0.7);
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
    for (const tick *t = a->y.at; t < a->y.at + a->y.count; t++) {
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
    if (a->y_label)
        put_text(c, (point){area->x - 4.2 * a->size, area->y + area->height / 2}, centred, "%s",
                 a->y_label);
}
