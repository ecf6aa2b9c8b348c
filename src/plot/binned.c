#include "plot/binned.h"

#include <math.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/memory.h"
#include "plot/maps.h"
#include "plot/quad.h"

const char *const BIN_VIEW_NAMES[BIN_VIEWS] = {[BINS_NORTH] = "North_Pole_magnetic_polar_plot",
                                               [BINS_SOUTH] = "South_Pole_magnetic_polar_plot",
                                               [BINS_MAGNETIC] = "Global_magnetic_coordinates",
                                               [BINS_GEOGRAPHIC] = "Global_geographic_coordinates"};
enum {
    NAME_HEIGHT = 22,
    SPOKES = 8,
    CIRCLE_STEP_DEG = 10,
    FIRST_CIRCLE_DEG = POLAR_EDGE_DEG + CIRCLE_STEP_DEG
};

/* Where a layer goes on the page. */
typedef struct {
    bin_view view;
    box area;
    double label_size;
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

/* Neighbours in a row share two corners, and projecting them is the greater part of the work. */
typedef struct {
    int next_cell;
    point corner[4];
} cell_outline;

static void outline_cell(const placement *p, int cell, cell_outline *o) {
    grid_kind g = grid_of_view(p->view);
    double low_deg = cell_lat_low_deg(g, cell), high_deg = low_deg + ROW_HEIGHT_DEG;
    double first = cell_column_low(g, cell), last = first + GRIDS[g].column_width;
    bool follows = cell == o->next_cell && cell % GRIDS[g].columns;
    o->corner[0] = follows ? o->corner[1] : place(p, low_deg, first);
    o->corner[3] = follows ? o->corner[2] : place(p, high_deg, first);
    o->corner[1] = place(p, low_deg, last);
    o->corner[2] = place(p, high_deg, last);
    o->next_cell = cell + 1;
}

static double value_in_view(bin_view view, const bin_layer *layer, int cell) {
    return shows_row(view, cell_lat_low_deg(grid_of_view(view), cell))
               ? shown_value(layer, (size_t)cell)
               : NAN;
}

bool view_has_samples(bin_view view, const bin *bins) {
    for (int cell = 0; cell < grid_cells(grid_of_view(view)); cell++)
        if (!isnan(value_in_view(view, &(bin_layer){bins, .statistic = SHOW_COUNT}, cell)))
            return true;
    return false;
}

/* False if there were none. */
static bool draw_cells(canvas *c, const placement *p, const bin_layer *layer, const scale *s,
                       overflow *beyond) {
    cell_outline outline = {0};
    for (int cell = 0; cell < grid_cells(grid_of_view(p->view)); cell++) {
        int level = level_of(s, value_in_view(p->view, layer, cell), beyond);
        if (level) {
            outline_cell(p, cell, &outline);
            fill_quad(c, outline.corner, level);
        }
    }
    finish_quads(c);
    return outline.next_cell > 0;
}

/* ---- Dials ---- */

/* Whether a bin reaches into a label. Only the rows near its circle can. */
static bool hides_bin(const placement *p, const bin_layer *layer, int lat_deg, double hour,
                      point half_label) {
    point middle = place(p, lat_deg, hour);
    double deg_per_unit = (90 - POLAR_EDGE_DEG) / p->round.half_width;
    double reach_deg = hypot(half_label.x, half_label.y) * deg_per_unit + ROW_HEIGHT_DEG;
    int columns = GRIDS[GRID_MAGNETIC].columns;
    cell_outline o = {0};
    for (int first = 0; first < MOST_CELLS; first += columns) {
        bool is_near = abs(abs(cell_lat_low_deg(GRID_MAGNETIC, first)) - lat_deg) <= reach_deg;
        for (int cell = first; is_near && cell < first + columns; cell++) {
            if (isnan(value_in_view(p->view, layer, cell)))
                continue;
            outline_cell(p, cell, &o);
            for (size_t i = 0; i < COUNT_OF(o.corner); i++)
                if (fabs(o.corner[i].x - middle.x) < half_label.x &&
                    fabs(o.corner[i].y - middle.y) < half_label.y)
                    return true;
        }
    }
    return false;
}

/* An MLT at which the circles' labels hide no bin, or NaN. Near dawn and dusk they would stand in a
 * row, and touch. */
static double free_hour(const placement *p, const bin_layer *layer, double text_size) {
    static const double HOURS[] = {13.5, 10.5, 1.5, 22.5, 14, 10, 2, 22, 13, 11, 1, 23};
    point half_label = {(p->view == BINS_SOUTH ? 1.4 : 1.0) * text_size, 0.6 * text_size};
    for (size_t i = 0; i < COUNT_OF(HOURS); i++) {
        bool is_free = true;
        for (int lat = 90 - CIRCLE_STEP_DEG; is_free && lat >= FIRST_CIRCLE_DEG;
             lat -= CIRCLE_STEP_DEG)
            is_free = !hides_bin(p, layer, lat, HOURS[i], half_label);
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

static void draw_dial_face(canvas *c, const placement *p) {
    point centre = p->round.centre;
    double radius = p->round.half_width, size = p->label_size;
    for (int lat = FIRST_CIRCLE_DEG; lat < 90; lat += CIRCLE_STEP_DEG)
        canvas_circle(c, centre, place(p, lat, 6).x - centre.x);
    for (int hour = 0; hour < 24; hour += 24 / SPOKES)
        canvas_line(c, place(p, POLAR_EDGE_DEG, hour), place(p, 80, hour));
    canvas_stroke_over(c, 0.3, 0.45);
    canvas_circle(c, centre, radius);
    canvas_stroke_over(c, BLACK, FRAME_WIDTH);
    for (int hour = 0; hour < 24; hour += 24 / SPOKES)
        put_text(c,
                 dial_point(centre, radius + (hour % 12 ? 1.1 : 0.85) * size, POLAR_EDGE_DEG, hour),
                 (lettering){.size = size, .anchor = 0.5}, hour ? "%02d" : "%02d MLT", hour);
}

/* ---- Any view ---- */

static bool is_dial(bin_view view) { return view == BINS_NORTH || view == BINS_SOUTH; }

static placement lay_out(bin_view view, box area, const bin_layer *layer, double size) {
    if (layer->name) {
        area.y += NAME_HEIGHT;
        area.height -= NAME_HEIGHT;
    }
    point centre = {area.x + area.width / 2, area.y + area.height / 2};
    double radius = MIN(area.width / 2 - 2.1 * size, area.height / 2 - 1.7 * size);
    placement p = {view, area, size, {.centre = centre, .half_width = radius}};
    if (view == BINS_GEOGRAPHIC)
        p.round =
            map_at(MAP_WORLD, (point){centre.x + size, centre.y - 0.9 * size},
                   MIN(area.width / 2 - 3.2 * size, (area.height / 2 - size) * ROBINSON_ASPECT));
    return p;
}

/* These two draw what does not depend on the bins. */
static void draw_under(canvas *c, const placement *p, const bin_layer *layer) {
    if (layer->name)
        put_text(c, (point){p->area.x + p->area.width / 2, p->area.y - NAME_HEIGHT + 9},
                 (lettering){.size = 15, .anchor = 0.5, .widest = p->area.width}, "%s",
                 layer->name);
    if (p->view == BINS_GEOGRAPHIC)
        draw_map_under(c, &p->round);
}

static void draw_over(canvas *c, const placement *p) {
    if (is_dial(p->view))
        draw_dial_face(c, p);
    if (p->view == BINS_GEOGRAPHIC) {
        draw_coasts_over(c, &p->round);
        draw_map_over(c, &p->round, NULL, p->label_size);
    }
}

static void draw_layer(canvas *c, const placement *p, const grid_frame *frame,
                       const bin_layer *layer, const scale *s, overflow *beyond) {
    grid_frame usual = magnetic_frame();
    if (!c->pixels.backdrop)
        draw_under(c, p, layer);
    bool any = p->view == BINS_MAGNETIC ? draw_grid_panel(c, frame ? frame : &usual, p->area, layer,
                                                          s, p->label_size, beyond)
                                        : draw_cells(c, p, layer, s, beyond);
    if (!c->pixels.backdrop)
        draw_over(c, p);
    if (!any)
        draw_no_data(c, p->round.centre);
    else if (is_dial(p->view))
        label_circles(c, p, layer, p->label_size - 2);
}

void draw_bins(canvas *c, bin_view view, box area, const bin_layer *layer, const scale *s,
               double label_size, overflow *beyond) {
    placement p = lay_out(view, area, layer, label_size);
    draw_layer(c, &p, NULL, layer, s, beyond);
}

/* ---- Whole figures ---- */

void bin_atlas_start(bin_atlas *a) {
    *a = (bin_atlas){0};
    layer_stock_start(&a->stock);
    for (size_t view = 0; view < BIN_VIEWS; view++)
        pthread_mutex_init(&a->backdrop[view].mutex, NULL);
}

void bin_atlas_free(bin_atlas *a) {
    for (size_t view = 0; view < BIN_VIEWS; view++)
        release_at(&a->backdrop[view].pixels);
    layer_stock_free(&a->stock);
}

typedef struct {
    size_t columns;
    box first; /* layer */
    double row_step, bar_y, width, height;
} sheet;

static sheet sheet_of(const binned_figure *f) {
    bool alone = f->count == 1;
    double top = HEADING_HEIGHT + (f->subject ? 16 : 0);
    sheet s = {.columns = is_dial(f->view) || f->count < 4 ? f->count : 2,
               .first = is_dial(f->view) ? (box){0, top, alone ? 600 : 300, alone ? 520 : 310}
                                         : (box){0, top, alone ? 720 : 440, alone ? 352 : 262}};
    size_t rows = (f->count + s.columns - 1) / s.columns;
    s.row_step = s.first.height + 10;
    s.bar_y = top + s.row_step * (double)rows;
    s.width = s.first.width * (double)s.columns;
    s.height = s.bar_y + COLOUR_BAR_HEIGHT + FOOTER_HEIGHT;
    return s;
}

static placement placement_on(const sheet *s, const binned_figure *f, size_t i) {
    size_t row = i / s->columns;
    box area = s->first;
    area.x += area.width * (double)(i % s->columns);
    area.y += s->row_step * (double)row;
    return lay_out(f->view, area, &f->layers[i], f->count == 1 ? LABEL_SIZE : 12);
}

static uint8_t *draw_backdrop(const sheet *s, const binned_figure *f, const figure_style *style,
                              failure *why) {
    SCOPED(canvas) c = {0};
    if (!canvas_open(&c, style, s->width, s->height, why))
        return NULL;
    for (size_t i = 0; i < f->count; i++) {
        placement p = placement_on(s, f, i);
        draw_under(&c, &p, &f->layers[i]);
        draw_over(&c, &p);
    }
    return layers_flatten(&c.pixels, why);
}

static bool open_sheet(canvas *c, const sheet *s, const binned_figure *f, const figure_style *style,
                       failure *why) {
    if (!f->atlas || style->format != FIGURE_PNG)
        return canvas_open(c, style, s->width, s->height, why);
    if (!canvas_open_from(c, &f->atlas->stock, style, s->width, s->height, why))
        return false;
    uint8_t **kept = &f->atlas->backdrop[f->view].pixels;
    pthread_mutex_lock(&f->atlas->backdrop[f->view].mutex);
    if (!*kept)
        *kept = draw_backdrop(s, f, style, why);
    c->pixels.backdrop = *kept;
    pthread_mutex_unlock(&f->atlas->backdrop[f->view].mutex);
    return c->pixels.backdrop;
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
    sheet s = sheet_of(f);
    SCOPED(canvas) c = {0};
    overflow beyond = {0};
    if (!open_sheet(&c, &s, f, style, why))
        return false;
    for (size_t i = 0; i < f->count; i++) {
        placement p = placement_on(&s, f, i);
        draw_layer(&c, &p, f->frame, &f->layers[i], f->scale, &beyond);
    }
    draw_colour_bar(&c, (point){c.width / 2, s.bar_y}, 400, f->scale, beyond);
    draw_heading_and_footer(&c, f->title, f->subject ? f->subject : subtitle_of(f).text, f->source);
    if (f->subject)
        put_text(&c, (point){c.width / 2, 60},
                 (lettering){.size = 12, .anchor = 0.5, .widest = c.width - 28, .quiet = true},
                 "%s", subtitle_of(f).text);
    return canvas_save(&c, name, why);
}
