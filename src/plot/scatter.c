#include "plot/scatter.h"

#include "base/file.h"
#include "base/memory.h"
#include "plot/dots.h"
#include "table/places.h"

void atlas_start(atlas *a, const magnetic_day *model, double height_km) {
    find_qd_lines(model, height_km, &a->lines);
    layer_stock_start(&a->stock);
    for (int view = 0; view < MAP_VIEWS; view++) {
        pthread_mutex_init(&a->plain[view].mutex, NULL);
        pthread_mutex_init(&a->with_panel[view].mutex, NULL);
    }
}

void atlas_free(atlas *a) {
    for (int view = 0; view < MAP_VIEWS; view++) {
        release(a->plain[view].pixels);
        release(a->with_panel[view].pixels);
    }
    layer_stock_free(&a->stock);
}

typedef struct {
    double width, height, bar_y;
    map map;
    bool has_panel;
    bool is_crowded; /* with the tracks of all links */
    axes panel;
    int lowest_deg, highest_deg; /* the panel's latitudes */
} sheet;

static void lay_out(const scatter_figure *f, sheet *s) {
    bool is_world = f->view == MAP_WORLD;
    s->width = is_world ? 720 : 600;
    s->map = is_world ? map_at(MAP_WORLD, (point){372, 224}, 318)
                      : map_at(f->view, (point){300, 322}, 238);
    s->bar_y = is_world ? 422 : 596;
    s->is_crowded = f->t->shape == SHAPE_LINKS && !f->of_one_prn;
    s->has_panel = f->of_one_prn;
    if (s->has_panel) {
        s->lowest_deg = f->view == MAP_NORTH ? POLAR_EDGE_DEG : -90;
        s->highest_deg = f->view == MAP_SOUTH ? -POLAR_EDGE_DEG : 90;
        s->panel = (axes){.area = {74, s->bar_y + 4, s->width - 110, 96},
                          .x_label = "Latitude of the pierce point",
                          .y_label = "Elevation",
                          .size = LABEL_SIZE};
        degree_ticks(s->lowest_deg, s->highest_deg, is_world ? 30 : 10, &s->panel.x);
        degree_ticks(0, 90, 30, &s->panel.y);
        s->bar_y += 156;
    }
    s->height = s->bar_y + COLOUR_BAR_HEIGHT + FOOTER_HEIGHT;
}

static void draw_under(canvas *c, const sheet *s) {
    draw_map_under(c, &s->map);
    if (s->has_panel)
        draw_grid(c, &s->panel);
}

static void draw_over(canvas *c, const sheet *s, const atlas *a) {
    if (s->is_crowded)
        draw_coasts_over(c, &s->map);
    draw_map_over(c, &s->map, &a->lines, LABEL_SIZE);
    if (s->has_panel)
        draw_axes(c, &s->panel);
}

static uint8_t *draw_backdrop(const sheet *s, const atlas *a, const figure_style *style,
                              failure *why) {
    SCOPED(canvas) c = {0};
    if (!canvas_open(&c, style, s->width, s->height, why))
        return NULL;
    draw_under(&c, s);
    draw_over(&c, s, a);
    return layers_flatten(&c.pixels, why);
}

static const uint8_t *backdrop_of(const sheet *s, atlas *a, const figure_style *style,
                                  failure *why) {
    shared_backdrop *kept = s->has_panel ? &a->with_panel[s->map.kind] : &a->plain[s->map.kind];
    pthread_mutex_lock(&kept->mutex);
    if (!kept->pixels)
        kept->pixels = draw_backdrop(s, a, style, why);
    const uint8_t *pixels = kept->pixels;
    pthread_mutex_unlock(&kept->mutex);
    return pixels;
}

/* False if no dot is in view. */
static bool stamp_dots(canvas *c, const sheet *s, const scatter_figure *f, overflow *beyond) {
    const double small = 0.95, large = f->view == MAP_WORLD ? 1.5 : 1.85;
    dots on_map = dots_start(c, s->is_crowded ? small : large), on_panel = dots_start(c, small);
    bool any = false;
    places at = places_of(f->t);
    const double *elevation_deg = table_values(f->t, &COLUMN_ELEVATION);
    for (size_t i = f->rows.first; i < f->rows.first + f->rows.count; i++) {
        uint8_t level = map_shows(&s->map, at.lat_deg[i]) && !isnan(at.lon_deg[i])
                            ? level_of(f->scale, f->values[i], beyond)
                            : 0;
        if (!level)
            continue;
        any = true;
        dots_add(&on_map, map_point(&s->map, at.lat_deg[i], at.lon_deg[i]), level);
        if (s->has_panel && elevation_deg && elevation_deg[i] >= 0)
            dots_add(&on_panel,
                     axes_point(&s->panel.area,
                                (at.lat_deg[i] - s->lowest_deg) / (s->highest_deg - s->lowest_deg),
                                elevation_deg[i] / 90),
                     level);
    }
    dots_finish(&on_map);
    dots_finish(&on_panel);
    return any;
}

bool draw_scatter_figure(const scatter_figure *f, atlas *a, const figure_style *style,
                         const char *name, failure *why) {
    sheet s = {0};
    SCOPED(canvas) c = {0};
    overflow beyond = {0};
    bool is_png = style->format == FIGURE_PNG;
    lay_out(f, &s);
    const uint8_t *backdrop = is_png ? backdrop_of(&s, a, style, why) : NULL;
    if ((is_png && !backdrop) || !canvas_open_from(&c, &a->stock, style, s.width, s.height, why))
        return false;
    c.pixels.backdrop = backdrop;
    if (!is_png)
        draw_under(&c, &s);
    bool any = stamp_dots(&c, &s, f, &beyond);
    if (any && !canvas_show_dots(&c, why))
        return false;
    if (!is_png)
        draw_over(&c, &s, a);
    if (!any)
        draw_no_data(&c, f->view == MAP_WORLD
                             ? map_point(&s.map, 45, 0)
                             : map_point(&s.map, f->view == MAP_SOUTH ? -58 : 58, -90));
    draw_colour_bar(&c, (point){c.width / 2, s.bar_y}, 400, f->scale, beyond);
    path subtitle =
        path_format("%s, highest values on top. Dashed: Quasi-Dipole %s at %.0f km",
                    f->t->shape == SHAPE_TRACK ? "Along the track" : "At the pierce points",
                    f->view == MAP_WORLD ? "equator" : "latitude", a->lines.height_km);
    draw_heading_and_footer(&c, f->title, subtitle.text, f->source);
    return canvas_save(&c, name, why);
}
