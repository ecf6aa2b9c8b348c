#include "plot/grid_panel.h"

#include <math.h>

#include "base/text.h"
#include "plot/time_axis.h"

static const char *const MONTH_NAMES[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                          "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

static bool is_latitude(axis a) { return a.kind == &AXIS_LAT || a.kind == &AXIS_QD_LAT; }

grid_frame magnetic_frame(void) {
    grid_window all = {USUAL_GRIDS[GRID_MAGNETIC],
                       .count = {GRID_ROWS, GRIDS[GRID_MAGNETIC].columns}};
    return (grid_frame){all, {-90, 90}};
}

grid_frame fitted_frame(const grid_window *window, const bin_layer *layers, size_t count) {
    range used = {90, -90};
    for (int which = 0; which < 2; which++) {
        axis a = window->grid.axes[which];
        for (size_t cell = 0; is_latitude(a) && cell < cells_of_window(window); cell++)
            for (const bin_layer *layer = layers; layer < layers + count; layer++)
                if (layer->bins[cell].count) {
                    int index = bin_of_window_cell(window, cell, which);
                    used.low = fmin(used.low, floor(edge_of_bin(a, index) / 10) * 10);
                    used.high = fmax(used.high, ceil(edge_of_bin(a, index + 1) / 10) * 10);
                }
    }
    return (grid_frame){*window, used.low < used.high ? used : (range){-90, 90}};
}

/* ---- Ticks ---- */

static double share_of(range shown, double value) {
    return (value - shown.low) / (shown.high - shown.low);
}

/* The first of the steps, which end with 0, that gives few enough labels; else the last. */
static int choose_step(const int *steps, double span, int most_labels) {
    while (steps[1] && span / *steps > most_labels)
        steps++;
    return *steps;
}

static void mark_degrees(range shown, int most_labels, ticks *out) {
    int step =
        choose_step((const int[]){5, 10, 30, 60, 90, 0}, shown.high - shown.low, most_labels);
    for (int degrees = -180; degrees <= 180; degrees += step)
        add_tick(out, share_of(shown, degrees), "%d\u00B0", degrees);
}

static void mark_hours(range shown, ticks *out) {
    for (int hour = 0; hour <= 24; hour++)
        if (hour % 3)
            add_minor_tick(out, share_of(shown, hour));
        else
            add_tick(out, share_of(shown, hour), "%02d", hour);
}

static void mark_months(range shown, ticks *out) {
    for (int month = 1; month <= 12; month++)
        add_tick(out, share_of(shown, month + 0.5), "%s", MONTH_NAMES[month - 1]);
}

static void mark_days_of_year(range shown, ticks *out) {
    add_tick(out, 0, "1");
    for (int day = 30; day <= 360; day += 30)
        if (day % 60)
            add_minor_tick(out, share_of(shown, day));
        else
            add_tick(out, share_of(shown, day), "%d", day);
}

static void mark_dates(range shown, int most_labels, ticks *out) {
    date_ticks((period){(int64_t)shown.low * US_PER_DAY, (int64_t)shown.high * US_PER_DAY},
               most_labels, out);
}

/* `room` is the length of the axis, in widths of a short label. */
static void mark_axis(const axis_kind *kind, range shown, double room, ticks *out) {
    if (kind == &AXIS_MLT || kind == &AXIS_LT)
        mark_hours(shown, out);
    else if (kind == &AXIS_MONTH)
        mark_months(shown, out);
    else if (kind == &AXIS_DOY)
        mark_days_of_year(shown, out);
    else if (kind == &AXIS_DATE)
        mark_dates(shown, (int)(room / 1.3), out);
    else
        mark_degrees(shown, (int)room, out);
}

/* ---- The panel ---- */

/* The first axis goes across, but dates always do, and latitudes go up. */
static int axis_across(const axis_pair *g) {
    bool second =
        g->axes[1].kind == &AXIS_DATE || (is_latitude(g->axes[0]) && !is_latitude(g->axes[1]));
    return second ? 1 : 0;
}

static range shown_part(const grid_frame *frame, int which) {
    const grid_window *w = &frame->window;
    axis a = w->grid.axes[which];
    if (is_latitude(a))
        return frame->latitudes_deg;
    return (range){edge_of_bin(a, w->first[which]),
                   edge_of_bin(a, w->first[which] + w->count[which])};
}

/* The ends of a cell along one axis, from 0 to 1. */
static range shares_of_cell(const grid_window *w, size_t cell, int which, range shown) {
    int index = bin_of_window_cell(w, cell, which);
    return (range){share_of(shown, edge_of_bin(w->grid.axes[which], index)),
                   share_of(shown, edge_of_bin(w->grid.axes[which], index + 1))};
}

bool draw_grid_panel(canvas *c, const grid_frame *frame, box area, const bin_layer *layer,
                     const scale *s, double label_size, overflow *beyond) {
    const grid_window *w = &frame->window;
    const double size = label_size;
    int across = axis_across(&w->grid), up = 1 - across;
    range x = shown_part(frame, across), y = shown_part(frame, up);
    axes a = {.area = {area.x + 5.6 * size, area.y + 0.5 * size, area.width - 7.6 * size,
                       area.height - 4.2 * size},
              .x_label = w->grid.axes[across].kind->title,
              .y_label = w->grid.axes[up].kind->title,
              .size = size};
    mark_axis(w->grid.axes[across].kind, x, a.area.width / (3.6 * size), &a.x);
    mark_axis(w->grid.axes[up].kind, y, a.area.height / (2 * size), &a.y);
    draw_grid(c, &a);
    bool any = false;
    for (size_t cell = 0; cell < cells_of_window(w); cell++) {
        int level = level_of(s, shown_value(layer, cell), beyond);
        if (!level)
            continue;
        range wide = shares_of_cell(w, cell, across, x), high = shares_of_cell(w, cell, up, y);
        point top_left = axes_point(&a.area, wide.low, high.high);
        point bottom_right = axes_point(&a.area, wide.high, high.low);
        canvas_fill_box(
            c,
            (box){top_left.x, top_left.y, bottom_right.x - top_left.x, bottom_right.y - top_left.y},
            level);
        any = true;
    }
    draw_axes(c, &a);
    return any;
}

static label word_axis(axis a) {
    label words;
    if (!a.kind->of_day)
        text_format(words.text, sizeof words.text, "%g%s of %s", a.step, a.kind->unit,
                    a.kind->wording);
    else if (a.step == 1)
        text_copy(words.text, sizeof words.text, a.kind->wording);
    else
        text_format(words.text, sizeof words.text, "%g%s", a.step, a.kind->unit);
    return words;
}

label word_grid(const axis_pair *g) {
    label words;
    text_format(words.text, sizeof words.text, "%s by %s", word_axis(g->axes[0]).text,
                word_axis(g->axes[1]).text);
    return words;
}
