#include "plot/trace.h"

#include <math.h>

#include "plot/day_scene.h"

/* Where samples are denser than this, each strip shows the span from its lowest to its highest. */
enum { STRIP_PIXELS = 2, MOST_STRIPS = 1000, MOST_SAMPLES_IN_STRIP = 4 };
#define TRACE_GREY 0.86

static size_t series_count(const trace *tr) { return tr->by_epoch ? 1 : tr->t->series.count; }

static series series_at(const trace *tr, size_t i) {
    return tr->by_epoch ? (series){.count = tr->t->epochs} : tr->t->series.items[i];
}

static int64_t time_at(const trace *tr, size_t i) {
    return tr->by_epoch ? tr->t->epoch_us[i] : time_of_row(tr->t, i);
}

static bool is_shown(const trace *tr, period shown, size_t i) {
    return isfinite(tr->values[i]) && time_at(tr, i) >= shown.from_us &&
           time_at(tr, i) <= shown.to_us;
}

static bool is_joined(const trace *tr, period shown, series s, size_t i) {
    return i > s.first && is_shown(tr, shown, i - 1) &&
           follows_on(tr->t, time_at(tr, i - 1), time_at(tr, i));
}

/* The next number below, or above, that starts with 1, 2 or 5; in powers of ten. */
static double round_power(double power, bool upwards) {
    const double marks[] = {0, log10(2), log10(5), 1};
    size_t i = 0;
    while (i + 1 < COUNT_OF(marks) &&
           (upwards ? marks[i] < power - floor(power) : marks[i + 1] <= power - floor(power)))
        i++;
    return floor(power) + marks[i];
}

static void fit_logarithmic(scale *s, double smallest, double largest) {
    const double most_powers = 5;
    s->high = largest > 0 ? round_power(log10(largest), true) : 1;
    s->low = largest > 0 ? round_power(fmax(log10(smallest), s->high - most_powers), false) : 0;
    if (floor(s->high) - ceil(s->low) < 1) /* it needs two powers of ten for its labels */
        round_scale(s, 4);
}

period fit_trace(trace *tr, period within) {
    period extent = {INT64_MAX, INT64_MIN};
    double smallest = INFINITY, largest = -INFINITY;
    for (size_t i = 0; i < tr->t->rows; i++) {
        if (!is_shown(tr, within, i))
            continue;
        extent.from_us = MIN(extent.from_us, time_at(tr, i));
        extent.to_us = MAX(extent.to_us, time_at(tr, i));
        largest = MAX(largest, tr->values[i]);
        if (tr->values[i] > 0 || !tr->scale.logarithmic)
            smallest = MIN(smallest, tr->values[i]);
    }
    if (tr->scale.logarithmic) {
        fit_logarithmic(&tr->scale, smallest, largest);
    } else {
        tr->scale.low = smallest;
        tr->scale.high = largest;
        round_scale(&tr->scale, 4);
    }
    return extent;
}

typedef struct {
    int count;
    double low[MOST_STRIPS], high[MOST_STRIPS];
} envelope;

static void find_envelope(const trace *tr, period shown, envelope *e) {
    for (int strip = 0; strip < e->count; strip++) {
        e->low[strip] = INFINITY;
        e->high[strip] = -INFINITY;
    }
    for (size_t n = 0; n < series_count(tr); n++) {
        series s = series_at(tr, n);
        for (size_t i = s.first; i < s.first + s.count; i++) {
            if (!is_shown(tr, shown, i))
                continue;
            int strip = MIN((int)(share_of_period(shown, time_at(tr, i)) * e->count), e->count - 1);
            double value = tr->values[i];
            double before = is_joined(tr, shown, s, i) ? tr->values[i - 1] : value;
            e->low[strip] = MIN(e->low[strip], MIN(value, before));
            e->high[strip] = MAX(e->high[strip], MAX(value, before));
        }
    }
}

static point point_of(const box *area, const scale *s, double time_share, double value) {
    double height = scale_share(s, value);
    return axes_point(area, time_share, CLAMP(height, 0, 1));
}

static void draw_strips(canvas *c, const box *area, const scale *s, const envelope *e) {
    for (int strip = 0; strip < e->count; strip++)
        if (e->low[strip] <= e->high[strip]) {
            point top = point_of(area, s, (double)strip / e->count, e->high[strip]);
            cairo_rectangle(c->pen, top.x, top.y - 0.35, area->width / e->count,
                            point_of(area, s, 0, e->low[strip]).y - top.y + 0.7);
        }
    canvas_fill(c, TRACE_GREY);
}

static void draw_lines(canvas *c, const box *area, const scale *s, period shown, const trace *tr) {
    cairo_set_line_cap(c->pen, CAIRO_LINE_CAP_ROUND); /* so that a lone sample is a dot */
    for (size_t n = 0; n < series_count(tr); n++) {
        series rows = series_at(tr, n);
        for (size_t i = rows.first; i < rows.first + rows.count; i++) {
            if (!is_shown(tr, shown, i))
                continue;
            point p = point_of(area, s, share_of_period(shown, time_at(tr, i)), tr->values[i]);
            if (!is_joined(tr, shown, rows, i))
                cairo_move_to(c->pen, p.x, p.y);
            cairo_line_to(c->pen, p.x, p.y);
        }
        canvas_stroke(c, TRACE_GREY, series_count(tr) > 1 ? 0.45 : 0.75);
    }
    cairo_set_line_cap(c->pen, CAIRO_LINE_CAP_BUTT);
}

void draw_trace(canvas *c, const axes *frame, period shown, const trace *tr) {
    const box *area = &frame->area;
    envelope e = {CLAMP((int)(area->width * PIXELS_PER_UNIT / STRIP_PIXELS), 1, MOST_STRIPS)};
    draw_grid(c, frame);
    if ((shown.to_us - shown.from_us) / e.count >
        MOST_SAMPLES_IN_STRIP * cadence_at(tr->t, shown.from_us).step_us) {
        find_envelope(tr, shown, &e);
        draw_strips(c, area, &tr->scale, &e);
    } else {
        draw_lines(c, area, &tr->scale, shown, tr);
    }
    draw_axes(c, frame);
}
