#include "plot/timeline.h"

#include <math.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/text.h"
#include "base/vector_math.h"
#include "index/quantile.h"

enum { PAGE_WIDTH = 960, LEFT = 74, PLOTS_WIDTH = 792, COLUMN_GAP = 30 };
enum { ROW_HEIGHT = 124, DRIVER_HEIGHT = 54, ROW_GAP = 14, LABEL_HEIGHT = 20, AXIS_HEIGHT = 34 };
#define TEXT_SIZE 12.0
#define LOW_ORBIT_US (94 * US_PER_MINUTE)
/* Local time gets a panel of its own where it drifts by more than this. */
#define STEADY_WITHIN_H 2.0
#define SAME_WITHIN_H 0.1

int64_t timeline_slot_us(period days) {
    const int64_t most_slots = (PLOTS_WIDTH - COLUMN_GAP) / 2 * PIXELS_PER_UNIT / 2;
    int64_t least_us = (days.to_us - days.from_us) / most_slots;
    if (least_us <= LOW_ORBIT_US)
        return 0;
    for (int hours = 3; hours < 24; hours *= 2)
        if (least_us <= hours * US_PER_HOUR)
            return hours * US_PER_HOUR;
    return US_PER_DAY;
}

/* ---- Local time ---- */

typedef struct {
    double first_h, last_h; /* NaN if no pass crosses the equator */
    bool drifts;
} local_times;

static double hours_between(double from_h, double to_h) {
    return wrap(to_h - from_h + 12, 24) - 12;
}

static local_times local_times_of(const cell_list *crossings, heading way) {
    local_times found = {NAN, NAN};
    for (size_t i = 0; i < crossings->count; i++) {
        if (crossings->items[i].heading != way)
            continue;
        found.last_h = crossings->items[i].value;
        found.first_h = isnan(found.first_h) ? found.last_h : found.first_h;
        found.drifts |= fabs(hours_between(found.first_h, found.last_h)) > STEADY_WITHIN_H;
    }
    return found;
}

static bool local_time_drifts(const timeline_row *row) {
    return local_times_of(row->crossings, HEADING_NORTH).drifts ||
           local_times_of(row->crossings, HEADING_SOUTH).drifts;
}

static stamp clock_of(double hours) {
    stamp clock;
    long minutes = lround(wrap(hours, 24) * 60) % (24 * 60);
    text_format(clock.text, sizeof clock.text, "%02ld:%02ld", minutes / 60, minutes % 60);
    return clock;
}

static path label_of_passes(const timeline *t, const timeline_row *row, heading way) {
    static const char *const WAYS[HEADINGS] = {
        [HEADING_NORTH] = "Ascending", [HEADING_SOUTH] = "Descending", [HEADING_NONE] = "At rest"};
    bool is_alone = t->rows[0].crossings == t->rows[t->row_count - 1].crossings;
    path start =
        path_format("%s%s%s", is_alone ? "" : row->satellite, is_alone ? "" : ": ", WAYS[way]);
    local_times lt = local_times_of(row->crossings, way);
    if (isnan(lt.first_h) || lt.drifts)
        return start;
    double drift_h = hours_between(lt.first_h, lt.last_h);
    if (fabs(drift_h) < SAME_WITHIN_H)
        return path_format("%s, %s LT at the equator", start.text,
                           clock_of(lt.first_h + drift_h / 2).text);
    return path_format("%s, %s to %s LT at the equator", start.text, clock_of(lt.first_h).text,
                       clock_of(lt.last_h).text);
}

static void draw_local_time(canvas *c, axes frame, period days, const cell_list *crossings,
                            heading way) {
    for (int hour = 0; hour <= 24; hour += 12)
        add_tick(&frame.y, hour / 24.0, "%02d", hour);
    frame.y_label = "LT (h)";
    draw_grid(c, &frame);
    point last = {0};
    cairo_set_line_cap(c->pen, CAIRO_LINE_CAP_ROUND);
    for (size_t i = 0; i < crossings->count; i++) {
        const pass_cell *cell = &crossings->items[i];
        point p = axes_point(&frame.area, share_of_period(days, cell->unix_us), cell->value / 24);
        if (cell->heading == way && hypot(p.x - last.x, p.y - last.y) > 0.4) {
            canvas_line(c, p, p);
            last = p;
        }
    }
    canvas_stroke(c, 0.95, 1.3);
    cairo_set_line_cap(c->pen, CAIRO_LINE_CAP_BUTT);
    draw_axes(c, &frame);
}

/* ---- Cells ---- */

static bool is_same_row(const pass_cell *a, const pass_cell *b) {
    return a->heading == b->heading && a->row == b->row;
}

/* The usual time between a row's cells: one orbit, as a rule. */
static int64_t spacing_us(const timeline *t, const cell_list *cells) {
    enum { MOST = 1001 };
    double gaps_us[MOST];
    size_t count = 0;
    if (t->slot_us)
        return t->slot_us;
    for (size_t i = 1; i < cells->count && count < MOST; i += 1 + cells->count / MOST) {
        int64_t gap_us = cells->items[i].unix_us - cells->items[i - 1].unix_us;
        if (is_same_row(&cells->items[i], &cells->items[i - 1]) && gap_us < 3 * LOW_ORBIT_US / 2 &&
            gap_us > 10 * US_PER_MINUTE)
            gaps_us[count++] = (double)gap_us;
    }
    return count ? (int64_t)find_median(gaps_us, count) : LOW_ORBIT_US;
}

/* Halfway to the neighbour in its row, unless a pass is missing between them. */
static int64_t reach_us(const pass_cell *cell, const pass_cell *neighbour, int64_t spacing_us) {
    int64_t gap_us = neighbour ? llabs(neighbour->unix_us - cell->unix_us) : 0;
    return neighbour && is_same_row(cell, neighbour) && gap_us < 3 * spacing_us / 2
               ? gap_us / 2
               : spacing_us / 2;
}

/* Where everything goes. */
typedef struct {
    const timeline *t;
    heading ways[HEADINGS];
    size_t columns;
    int south_deg, north_deg;
    ticks times;
} sheet;

static bool stamp_cells(canvas *c, const sheet *s, const box *area, const timeline_row *row,
                        heading way, overflow *beyond) {
    const pass_cell *first = row->cells->items;
    int64_t spacing = spacing_us(s->t, row->cells);
    double span_deg = s->north_deg - s->south_deg;
    bool any = false;
    for (size_t i = 0; i < row->cells->count; i++) {
        const pass_cell *cell = first + i, *before = i ? cell - 1 : NULL;
        const pass_cell *after = i + 1 < row->cells->count ? cell + 1 : NULL;
        if (cell->heading != way)
            continue;
        double from = share_of_period(s->t->days, cell->unix_us - reach_us(cell, before, spacing));
        double to = share_of_period(s->t->days, cell->unix_us + reach_us(cell, after, spacing));
        double low_deg = cell->row * PASS_ROW_DEG - 90 - s->south_deg;
        point top_left = axes_point(area, MAX(from, 0), (low_deg + PASS_ROW_DEG) / span_deg);
        point bottom_right = axes_point(area, MIN(to, 1), low_deg / span_deg);
        canvas_stamp_box(c, top_left, bottom_right, level_of(&row->colours, cell->value, beyond));
        any = true;
    }
    return any;
}

/* ---- The page ---- */

static void lay_out(const timeline *t, sheet *s) {
    bool has[HEADINGS] = {false};
    int lowest = PASS_ROWS - 1, highest = 0;
    for (const timeline_row *row = t->rows; row < t->rows + t->row_count; row++)
        for (size_t i = 0; i < row->cells->count; i++) {
            has[row->cells->items[i].heading] = true;
            lowest = MIN(lowest, row->cells->items[i].row);
            highest = MAX(highest, row->cells->items[i].row);
        }
    *s = (sheet){t, .south_deg = -90, .north_deg = 90};
    if (lowest <= highest) {
        s->south_deg = lowest * PASS_ROW_DEG / 30 * 30 - 90;
        s->north_deg = highest * PASS_ROW_DEG / 30 * 30 - 60;
    }
    if (has[HEADING_NORTH] || has[HEADING_SOUTH] || !has[HEADING_NONE]) {
        s->ways[s->columns++] = HEADING_NORTH;
        s->ways[s->columns++] = HEADING_SOUTH;
    }
    if (has[HEADING_NONE])
        s->ways[s->columns++] = HEADING_NONE;
    date_ticks(t->days, 14 / (int)s->columns, &s->times);
}

static axes frame_at(const sheet *s, size_t column, double top, double height, bool is_last) {
    double pitch = (double)(PLOTS_WIDTH + COLUMN_GAP) / (double)s->columns;
    axes frame = {.area = {LEFT + pitch * (double)column, top, pitch - COLUMN_GAP, height},
                  .x = s->times,
                  .x_label = is_last ? "Universal time" : NULL,
                  .size = TEXT_SIZE,
                  .hide_x_numbers = !is_last,
                  .hide_y_numbers = column > 0};
    /* A label at the very end would run into the next column's first. */
    if (column + 1 < s->columns && frame.x.count && frame.x.at[frame.x.count - 1].share > 0.95)
        frame.x.at[frame.x.count - 1].label[0] = '\0';
    return frame;
}

static bool starts_satellite(const timeline *t, size_t i) {
    return !i || i == t->row_count || t->rows[i].crossings != t->rows[i - 1].crossings;
}

static bool has_local_time_below(const timeline *t, size_t i) {
    return starts_satellite(t, i + 1) && local_time_drifts(&t->rows[i]);
}

/* The top of row i, with its label; after the last row, the top of the drivers. */
static double top_of_row(const timeline *t, size_t i) {
    double top = HEADING_HEIGHT;
    for (size_t above = 0; above < i; above++)
        top += ROW_HEIGHT + ROW_GAP + (starts_satellite(t, above) ? LABEL_HEIGHT : 0) +
               (has_local_time_below(t, above) ? DRIVER_HEIGHT + ROW_GAP : 0);
    return top + (i < t->row_count && starts_satellite(t, i) ? LABEL_HEIGHT : 0);
}

/* What the cells of a row turned out to hold. */
typedef struct {
    bool has_cells[HEADINGS]; /* by column */
    overflow beyond;
} row_content;

static row_content stamp_row(canvas *c, const sheet *s, size_t i) {
    row_content content = {0};
    for (size_t column = 0; column < s->columns; column++) {
        box area = frame_at(s, column, top_of_row(s->t, i), ROW_HEIGHT, false).area;
        content.has_cells[column] =
            stamp_cells(c, s, &area, &s->t->rows[i], s->ways[column], &content.beyond);
    }
    return content;
}

static void frame_row(canvas *c, const sheet *s, size_t i, row_content content) {
    const timeline *t = s->t;
    const timeline_row *row = &t->rows[i];
    double top = top_of_row(t, i);
    bool ends_page = i + 1 == t->row_count && !t->driver_count, has_lt = has_local_time_below(t, i);
    for (size_t column = 0; column < s->columns; column++) {
        heading way = s->ways[column];
        axes frame = frame_at(s, column, top, ROW_HEIGHT, ends_page && !has_lt);
        frame.y_label = "QD latitude";
        degree_ticks(s->south_deg, s->north_deg, s->north_deg - s->south_deg > 60 ? 30 : 10,
                     &frame.y);
        draw_axes(c, &frame);
        if (!content.has_cells[column])
            draw_no_data(c, axes_point(&frame.area, 0.5, 0.5));
        if (starts_satellite(t, i))
            put_text(c, (point){frame.area.x + frame.area.width / 2, top - 12},
                     (lettering){.size = 13.5, .anchor = 0.5, .widest = frame.area.width}, "%s",
                     label_of_passes(t, row, way).text);
        if (has_lt)
            draw_local_time(
                c, frame_at(s, column, top + ROW_HEIGHT + ROW_GAP, DRIVER_HEIGHT, ends_page),
                t->days, row->crossings, way);
    }
    draw_upright_colour_bar(c, (box){LEFT + PLOTS_WIDTH + 14, top, 10, ROW_HEIGHT}, &row->colours,
                            TEXT_SIZE, content.beyond);
}

static path subtitle_of(const timeline *t) {
    path text =
        path_format("Median of each pass in %d\u00B0 of Quasi-Dipole latitude", PASS_ROW_DEG);
    if (t->slot_us)
        text = path_format("%s, then of the passes in %d hours", text.text,
                           (int)(t->slot_us / US_PER_HOUR));
    return path_format("%s%s", text.text,
                       t->has_links ? "; links are placed at their pierce points" : "");
}

bool draw_timeline(const timeline *t, const figure_style *style, const char *name, failure *why) {
    SCOPED(canvas) c = {0};
    sheet s;
    lay_out(t, &s);
    double drivers_top = top_of_row(t, t->row_count);
    double bottom = drivers_top + (double)t->driver_count * (DRIVER_HEIGHT + ROW_GAP) +
                    AXIS_HEIGHT - ROW_GAP + (*t->driver_credits ? 22 : 8);
    if (!canvas_open(&c, style, PAGE_WIDTH, bottom + FOOTER_HEIGHT, why))
        return false;
    row_content contents[MOST_TIMELINE_ROWS];
    for (size_t i = 0; i < t->row_count; i++)
        contents[i] = stamp_row(&c, &s, i);
    if (!canvas_show_dots(&c, why))
        return false;
    for (size_t i = 0; i < t->row_count; i++)
        frame_row(&c, &s, i, contents[i]);
    for (size_t i = 0; i < t->driver_count; i++)
        for (size_t column = 0; column < s.columns; column++)
            draw_driver_panel(&c,
                              frame_at(&s, column,
                                       drivers_top + (double)i * (DRIVER_HEIGHT + ROW_GAP),
                                       DRIVER_HEIGHT, i + 1 == t->driver_count),
                              t->days, &t->drivers[i]);
    put_text(&c, (point){c.width / 2, c.height - 27},
             (lettering){.size = 9.5, .anchor = 0.5, .widest = c.width - 28, .quiet = true}, "%s",
             t->driver_credits);
    draw_heading_and_footer(&c, t->title, subtitle_of(t).text, t->source);
    return canvas_save(&c, name, why);
}
