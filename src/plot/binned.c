#include "plot/binned.h"

#include "base/file.h"
#include "plot/maps.h"

const char *const BIN_VIEW_NAMES[BIN_VIEWS] = {[BINS_NORTH] = "North_Pole_magnetic_polar_plot",
                                               [BINS_SOUTH] = "South_Pole_magnetic_polar_plot",
                                               [BINS_MAGNETIC] = "Global_magnetic_coordinates",
                                               [BINS_GEOGRAPHIC] = "Global_geographic_coordinates"};
enum { SPOKES = 8, CIRCLE_STEP_DEG = 10, FIRST_CIRCLE_DEG = POLAR_EDGE_DEG + CIRCLE_STEP_DEG };

/* Where a round view's cells go on the page. */
typedef struct {
    bin_view view;
    box area;
    map round; /* the world, or a dial's centre and radius */
} placement;

static point place(const placement *p, double lat_deg, double across) {
    return p->view == BINS_GEOGRAPHIC
               ? map_point(&p->round, lat_deg, across)
               : dial_point(p->round.centre, p->round.half_width, lat_deg, across);
}

static bool shows_row(bin_view view, int lat_low_deg) {
    return view == BINS_NORTH ? lat_low_deg >= POLAR_EDGE_DEG
                              : view != BINS_SOUTH || lat_low_deg < -POLAR_EDGE_DEG;
}

static void find_corners(const placement *p, int cell, point corner[4]) {
    grid_kind g = grid_of_view(p->view);
    double low_deg = cell_lat_low_deg(g, cell), high_deg = low_deg + ROW_HEIGHT_DEG;
    double first = cell_column_low(g, cell), last = first + GRIDS[g].column_width;
    corner[0] = place(p, low_deg, first);
    corner[1] = place(p, low_deg, last);
    corner[2] = place(p, high_deg, last);
    corner[3] = place(p, high_deg, first);
}

static double value_in_view(bin_view view, const bin_layer *layer, int cell) {
    return shows_row(view, cell_lat_low_deg(grid_of_view(view), cell))
               ? shown_value(layer, (size_t)cell)
               : NAN;
}

/* False if there were none. */
static bool draw_cells(canvas *c, const placement *p, const bin_layer *layer, const scale *s,
                       overflow *beyond) {
    bool any = false;
    for (int cell = 0; cell < grid_cells(grid_of_view(p->view)); cell++) {
        int level = level_of(s, value_in_view(p->view, layer, cell), beyond);
        point corner[4];
        if (!level)
            continue;
        find_corners(p, cell, corner);
        for (size_t i = 0; i < COUNT_OF(corner); i++)
            cairo_line_to(c->brush, corner[i].x, corner[i].y);
        cairo_close_path(c->brush);
        canvas_fill_level(c, level);
        any = true;
    }
    return any;
}

/* ---- Dials ---- */

/* Whether a cell reaches into the label of any circle at that hour. */
static bool touches_labels(const placement *p, int cell, double hour, point half_label) {
    point corner[4];
    find_corners(p, cell, corner);
    for (int lat = FIRST_CIRCLE_DEG; lat < 90; lat += CIRCLE_STEP_DEG) {
        point middle = place(p, lat, hour);
        for (size_t i = 0; i < COUNT_OF(corner); i++)
            if (fabs(corner[i].x - middle.x) < half_label.x &&
                fabs(corner[i].y - middle.y) < half_label.y)
                return true;
    }
    return false;
}

/* An MLT at which the circles' labels hide no bin, or NaN. Near dawn and dusk they would stand in a
 * row, and touch. */
static double free_hour(const placement *p, const bin_layer *layer, double text_size) {
    static const double HOURS[] = {13.5, 10.5, 1.5, 22.5, 14,   10,  2,   22,
                                   13,   11,   1,   23,   14.5, 9.5, 2.5, 21.5};
    point half_label = {(p->view == BINS_SOUTH ? 1.4 : 1.0) * text_size, 0.6 * text_size};
    for (size_t i = 0; i < COUNT_OF(HOURS); i++) {
        bool is_free = true;
        for (int cell = 0; is_free && cell < MOST_CELLS; cell++)
            is_free = isnan(value_in_view(p->view, layer, cell)) ||
                      !touches_labels(p, cell, HOURS[i], half_label);
        if (is_free)
            return HOURS[i];
    }
    return NAN;
}

/* Where the bins leave no room, the circles are named in a corner. */
static void label_circles(canvas *c, const placement *p, const bin_layer *layer, double size) {
    int sign = p->view == BINS_SOUTH ? -1 : 1;
    double hour = free_hour(p, layer, size), radius = p->round.half_width;
    if (isnan(hour)) {
        point corner = {p->round.centre.x + radius + 2 * size, p->round.centre.y + radius};
        lettering style = {.size = size, .anchor = 1, .quiet = true};
        put_text(c, (point){corner.x, corner.y - 0.3 * size}, style, "circles at");
        put_text(c, (point){corner.x, corner.y + 0.9 * size}, style, "%d\u00B0 to %d\u00B0",
                 sign * FIRST_CIRCLE_DEG, sign * (90 - CIRCLE_STEP_DEG));
        return;
    }
    for (int lat = FIRST_CIRCLE_DEG; lat < 90; lat += CIRCLE_STEP_DEG)
        put_text(c, place(p, lat, hour), (lettering){.size = size, .anchor = 0.5, .halo = true},
                 "%d\u00B0", sign * lat);
}

static bool draw_dial(canvas *c, placement p, const bin_layer *layer, const scale *s, double size,
                      overflow *beyond) {
    point centre = p.round.centre;
    double radius = p.round.half_width =
        MIN(p.area.width / 2 - 2.1 * size, p.area.height / 2 - 1.7 * size);
    bool any = draw_cells(c, &p, layer, s, beyond);
    for (int lat = FIRST_CIRCLE_DEG; lat < 90; lat += CIRCLE_STEP_DEG)
        canvas_circle(c, centre, place(&p, lat, 6).x - centre.x);
    for (int hour = 0; hour < 24; hour += 24 / SPOKES)
        canvas_line(c, place(&p, POLAR_EDGE_DEG, hour), place(&p, 80, hour));
    canvas_stroke_over(c, 0.3, 0.45);
    canvas_circle(c, centre, radius);
    canvas_stroke_over(c, BLACK, FRAME_WIDTH);
    for (int hour = 0; hour < 24; hour += 24 / SPOKES)
        put_text(c,
                 dial_point(centre, radius + (hour % 12 ? 1.1 : 0.85) * size, POLAR_EDGE_DEG, hour),
                 (lettering){.size = size, .anchor = 0.5}, hour ? "%02d" : "%02d MLT", hour);
    label_circles(c, &p, layer, size - 2);
    return any;
}

/* ---- Any view ---- */

static bool draw_world(canvas *c, placement p, const bin_layer *layer, const scale *s, double size,
                       overflow *beyond) {
    double half_width =
        MIN(p.area.width / 2 - 3.2 * size, (p.area.height / 2 - size) * ROBINSON_ASPECT);
    p.round = map_at(MAP_WORLD, (point){p.round.centre.x + size, p.round.centre.y - 0.9 * size},
                     half_width);
    draw_map_under(c, &p.round);
    bool any = draw_cells(c, &p, layer, s, beyond);
    draw_coasts_over(c, &p.round);
    draw_map_over(c, &p.round, NULL, size);
    return any;
}

static void draw_layer(canvas *c, bin_view view, const grid_frame *frame, box area,
                       const bin_layer *layer, const scale *s, double size, overflow *beyond) {
    if (layer->name) {
        put_text(c, (point){area.x + area.width / 2, area.y + 9},
                 (lettering){.size = 15, .anchor = 0.5, .widest = area.width}, "%s", layer->name);
        area.y += 22;
        area.height -= 22;
    }
    placement p = {view, area, {.centre = {area.x + area.width / 2, area.y + area.height / 2}}};
    grid_frame usual = magnetic_frame();
    bool any = false;
    if (view == BINS_MAGNETIC)
        any = draw_grid_panel(c, frame ? frame : &usual, area, layer, s, size, beyond);
    else if (view == BINS_GEOGRAPHIC)
        any = draw_world(c, p, layer, s, size, beyond);
    else
        any = draw_dial(c, p, layer, s, size, beyond);
    if (!any)
        draw_no_data(c, p.round.centre);
}

void draw_bins(canvas *c, bin_view view, box area, const bin_layer *layer, const scale *s,
               double label_size, overflow *beyond) {
    draw_layer(c, view, NULL, area, layer, s, label_size, beyond);
}

static path subtitle_of(const binned_figure *f) {
    const axis_pair *g = f->frame ? &f->frame->window.grid : &USUAL_GRIDS[grid_of_view(f->view)];
    const char *where = f->view == BINS_NORTH   ? ", northern hemisphere"
                        : f->view == BINS_SOUTH ? ", southern hemisphere"
                                                : "";
    path text =
        path_format("%s in bins of %s%s", name_of_statistic(f->layers), word_grid(g).text, where);
    return f->layers->fewest > 1 ? path_format("%s; blank below %llu samples", text.text,
                                               (unsigned long long)f->layers->fewest)
                                 : text;
}

bool draw_binned_figure(const binned_figure *f, const figure_style *style, const char *name,
                        failure *why) {
    bool is_dial = f->view == BINS_NORTH || f->view == BINS_SOUTH, alone = f->count == 1;
    size_t columns = is_dial || f->count < 4 ? f->count : 2,
           rows = (f->count + columns - 1) / columns;
    box cell = is_dial ? (box){0, 0, alone ? 600 : 300, alone ? 520 : 310}
                       : (box){0, 0, alone ? 720 : 440, alone ? 352 : 262};
    double top = HEADING_HEIGHT + (f->subject ? 16 : 0), row_step = cell.height + 10,
           bar_y = top + row_step * (double)rows;
    SCOPED(canvas) c = {0};
    if (!canvas_open(&c, style, cell.width * (double)columns,
                     bar_y + COLOUR_BAR_HEIGHT + FOOTER_HEIGHT, why))
        return false;
    overflow beyond = {0};
    for (size_t i = 0; i < f->count; i++) {
        size_t row = i / columns;
        cell.x = cell.width * (double)(i % columns);
        cell.y = top + row_step * (double)row;
        draw_layer(&c, f->view, f->frame, cell, &f->layers[i], f->scale, alone ? LABEL_SIZE : 12,
                   &beyond);
    }
    draw_colour_bar(&c, (point){c.width / 2, bar_y}, 400, f->scale, beyond);
    draw_heading_and_footer(&c, f->title, f->subject ? f->subject : subtitle_of(f).text, f->source);
    if (f->subject)
        put_text(&c, (point){c.width / 2, 60},
                 (lettering){.size = 12, .anchor = 0.5, .widest = c.width - 28, .quiet = true},
                 "%s", subtitle_of(f).text);
    return canvas_save(&c, name, why);
}
