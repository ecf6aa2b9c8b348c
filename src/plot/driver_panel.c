#include "plot/driver_panel.h"

#include <math.h>

/* So that a storm's peak does not hide in the frame. */
#define CLEAR_OF_FRAME 1.04

static scale fit_axis(const driver_trace *d, ticks *marks) {
    scale s = {d->fixed.low, d->fixed.high};
    if (s.low < s.high) {
        marks->count = 0;
        for (int third = 0; third <= 3; third++)
            add_tick(marks, third / 3.0, "%g", s.low + (s.high - s.low) * third / 3);
        return s;
    }
    for (size_t i = 0; i < d->count; i++) {
        s.low = fmin(s.low, CLEAR_OF_FRAME * d->values[i]);
        s.high = fmax(s.high, CLEAR_OF_FRAME * d->values[i]);
    }
    round_scale(&s, 12);
    scale_ticks(&s, 4, marks);
    return s;
}

/* A staircase for each stretch without a gap, down to zero at both ends if it is to be filled. */
static void add_steps(canvas *c, const box *area, period days, const driver_trace *d,
                      const scale *s, bool to_zero) {
    double zero_y = axes_point(area, 0, scale_share(s, 0)).y;
    double step_share = share_of_period(days, days.from_us + d->step_us);
    for (size_t i = 0; i < d->count; i++) {
        if (isnan(d->values[i]))
            continue;
        double height = CLAMP(scale_share(s, d->values[i]), 0, 1);
        point from = axes_point(area, step_share * (double)i, height);
        point to = axes_point(area, step_share * (double)(i + 1), height);
        if (!i || isnan(d->values[i - 1]))
            cairo_move_to(c->pen, from.x, to_zero ? zero_y : from.y);
        cairo_line_to(c->pen, from.x, from.y);
        cairo_line_to(c->pen, to.x, to.y);
        if (to_zero && (i + 1 == d->count || isnan(d->values[i + 1])))
            cairo_line_to(c->pen, to.x, zero_y);
    }
}

void draw_driver_panel(canvas *c, axes frame, period days, const driver_trace *d) {
    const box *area = &frame.area;
    bool any = false;
    for (size_t i = 0; i < d->count; i++)
        any |= !isnan(d->values[i]);
    scale s = any ? fit_axis(d, &frame.y) : (scale){0, 1};
    draw_grid(c, &frame);
    add_steps(c, area, days, d, &s, true);
    canvas_fill(c, 0.2);
    add_steps(c, area, days, d, &s, false);
    canvas_stroke(c, 0.95, d->count > 1000 ? 0.4 : 0.9);
    draw_axes(c, &frame);
    if (!any)
        put_text(c, axes_point(area, 0.5, 0.5),
                 (lettering){.size = frame.size, .anchor = 0.5, .halo = true}, " No data ");
    if (frame.hide_y_numbers)
        return;
    lettering name = {
        .size = frame.size, .anchor = 0.5, .widest = area->height + 8, .upright = true};
    point at = {area->x - (*d->unit ? 5 : 4.2) * frame.size, area->y + area->height / 2};
    put_text(c, at, name, "%s", d->label);
    if (*d->unit)
        put_text(c, (point){at.x + 1.15 * frame.size, at.y}, name, "(%s)", d->unit);
}
