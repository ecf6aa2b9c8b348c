#include "plot/binned.h"

#include "base/file.h"
#include "plot/maps.h"

const char *const BIN_VIEW_NAMES[BIN_VIEWS] = {
    "North_Pole_magnetic_polar_plot", "South_Pole_magnetic_polar_plot",
    "Global_magnetic_coordinates", "Global_geographic_coordinates"};
enum { SPOKES = 8 };

double shown_value(const bin_layer *layer, int cell) {
    const bin *b = layer->bins ? &layer->bins[cell] : NULL;
    if (!b || !b->count || b->count < layer->fewest)
        return NAN;
    return layer->counts ? (double)b->count : isnan(b->titipy_mean) ? b->median : b->titipy_mean;
}

const char *name_of_statistic(const bin_layer *layer) {
    for (int cell = 0; layer->bins && !layer->counts && cell < MOST_CELLS; cell++)
        if (layer->bins[cell].count && !isnan(layer->bins[cell].titipy_mean))
            return "TITIPy's clipped mean";
    return layer->counts ? "Samples" : "Median";
}

/* Where a view's cells go on the page. */
typedef struct {
    bin_view view;
    box area;
    map round; /* the world, or a dial's centre and radius */
} placement;

static point place(const placement *p, double lat_deg, double across) {
    switch (p->view) {
    case BINS_MAGNETIC:
        return axes_point(&p->area, across / 24, (lat_deg + 90) / 180);
    case BINS_GEOGRAPHIC:
        return map_point(&p->round, lat_deg, across);
    default:
        return dial_point(p->round.centre, p->round.half_width, lat_deg, across);
    }
}

static bool shows_row(bin_view view, int lat_low_deg) {
    return view == BINS_NORTH ? lat_low_deg >= POLAR_EDGE_DEG
                              : view != BINS_SOUTH || lat_low_deg < -POLAR_EDGE_DEG;
}

/* False if there were none. */
static bool draw_cells(canvas *c, const placement *p, const bin_layer *layer, const scale *s,
                       overflow *beyond) {
    grid_kind g = p->view == BINS_GEOGRAPHIC ? GRID_GEOGRAPHIC : GRID_MAGNETIC;
    bool any = false;
    for (int cell = 0; cell < grid_cells(g); cell++) {
        int low_deg = cell_lat_low_deg(g, cell);
        int level = shows_row(p->view, low_deg) ? level_of(s, shown_value(layer, cell), beyond) : 0;
        if (!level)
            continue;
        for (int corner = 0; corner < 4; corner++) {
            point at = place(p, low_deg + (corner >= 2 ? ROW_HEIGHT_DEG : 0),
                             cell_column_low(g, cell) + (corner % 3 ? GRIDS[g].column_width : 0));
            cairo_line_to(c->brush, at.x, at.y);
        }
        cairo_close_path(c->brush);
        canvas_fill_level(c, level);
        any = true;
    }
    return any;
}

/* The MLT, between two spokes, where the latitude labels hide least. */
static double emptiest_hour(bin_view view, const bin_layer *layer) {
    int filled[SPOKES] = {0}, best = SPOKES / 2;
    for (int cell = 0; cell < MOST_CELLS; cell++)
        if (shows_row(view, cell_lat_low_deg(GRID_MAGNETIC, cell)) &&
            !isnan(shown_value(layer, cell)))
            filled[(int)(cell_column_low(GRID_MAGNETIC, cell) * SPOKES / 24)]++;
    for (int i = 0; i < SPOKES; i++) /* near dawn and dusk they would stand in a row, and touch */
        if ((i % 4 == 0 || i % 4 == 3) && filled[i] < filled[best])
            best = i;
    return (best + 0.5) * 24 / SPOKES;
}

static bool draw_dial(canvas *c, placement p, const bin_layer *layer, const scale *s, double size,
                      overflow *beyond) {
    point centre = p.round.centre;
    double radius = p.round.half_width =
        MIN(p.area.width / 2 - 2.1 * size, p.area.height / 2 - 1.7 * size);
    bool any = draw_cells(c, &p, layer, s, beyond);
    for (int lat = POLAR_EDGE_DEG + 10; lat < 90; lat += 10)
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
    double hour = emptiest_hour(p.view, layer);
    for (int lat = POLAR_EDGE_DEG + 10; lat < 90; lat += 10)
        put_text(c, place(&p, lat, hour),
                 (lettering){.size = size - 2, .anchor = 0.5, .halo = true}, "%d\u00B0",
                 p.view == BINS_SOUTH ? -lat : lat);
    return any;
}

static bool draw_rectangle(canvas *c, placement p, const bin_layer *layer, const scale *s,
                           double size, overflow *beyond) {
    p.area = (box){p.area.x + 5.6 * size, p.area.y + 0.5 * size, p.area.width - 7.6 * size,
                   p.area.height - 4.2 * size};
    axes a = {.area = p.area,
              .x_label = "Magnetic local time (h)",
              .y_label = "Quasi-Dipole latitude",
              .size = size};
    for (int hour = 0; hour <= 24; hour++)
        if (hour % 3)
            add_minor_tick(&a.x, hour / 24.0);
        else
            add_tick(&a.x, hour / 24.0, "%02d", hour);
    degree_ticks(-90, 90, 30, &a.y);
    draw_grid(c, &a);
    bool any = draw_cells(c, &p, layer, s, beyond);
    draw_axes(c, &a);
    return any;
}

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

void draw_bins(canvas *c, bin_view view, box area, const bin_layer *layer, const scale *s,
               double label_size, overflow *beyond) {
    if (layer->name) {
        put_text(c, (point){area.x + area.width / 2, area.y + 9},
                 (lettering){.size = 15, .anchor = 0.5, .widest = area.width}, "%s", layer->name);
        area.y += 22, area.height -= 22;
    }
    placement p = {view, area, {.centre = {area.x + area.width / 2, area.y + area.height / 2}}};
    bool any = (view == BINS_MAGNETIC     ? draw_rectangle
                : view == BINS_GEOGRAPHIC ? draw_world
                                          : draw_dial)(c, p, layer, s, label_size, beyond);
    if (!any)
        draw_no_data(c, p.round.centre);
}

static path subtitle_of(const binned_figure *f) {
    static const char *const WHERE[BIN_VIEWS] = {
        "QD latitude by 0.25 h of MLT, northern hemisphere",
        "QD latitude by 0.25 h of MLT, southern hemisphere", "QD latitude by 0.25 h of MLT",
        "latitude by 5\u00B0 of longitude"};
    path text =
        path_format("%s in bins of 2\u00B0 of %s", name_of_statistic(f->layers), WHERE[f->view]);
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
    for (size_t i = 0, row = 0; i < f->count; row = ++i / columns) {
        cell.x = cell.width * (double)(i % columns), cell.y = top + row_step * (double)row;
        draw_bins(&c, f->view, cell, &f->layers[i], f->scale, alone ? LABEL_SIZE : 12, &beyond);
    }
    draw_colour_bar(&c, (point){c.width / 2, bar_y}, 400, f->scale, beyond);
    draw_heading_and_footer(&c, f->title, f->subject ? f->subject : subtitle_of(f).text, f->source);
    if (f->subject)
        put_text(&c, (point){c.width / 2, 60},
                 (lettering){.size = 12, .anchor = 0.5, .widest = c.width - 28, .quiet = true},
                 "%s", subtitle_of(f).text);
    return canvas_save(&c, name, why);
}
