#include "plot/day_figures.h"

#include "base/file.h"
#include "plot/binned.h"
#include "plot/scatter.h"

enum { DAY_VIEWS = MAP_VIEWS + BINS_GEOGRAPHIC, MOST_AT_ONCE = 6 };

typedef struct {
    quantity q;
    int view;             /* a map_kind, or MAP_VIEWS + a bin_view */
    const series *of_prn; /* NULL for all rows */
} figure;

typedef struct {
    const day_scene *scene;
    const figure_style *style;
    const char *folder;
    const table *t;
    scale scales[QUANTITY_COUNT];
    atlas atlas;
    LIST(figure) figures;
    bool with_time_series;
} studio;

static void studio_free(studio *s) {
    atlas_free(&s->atlas);
    release(s->figures.items);
}

static bool draw_figure(void *context, size_t item, failure *why) {
    studio *s = context;
    if (s->with_time_series && !item--)
        return draw_time_series(s->scene, s->style, s->folder, why);
    figure f = s->figures.items[item];
    const table *t = s->t;
    bool is_tec = t->kind == PRODUCT_TEC, is_map = f.view < MAP_VIEWS;
    path prn = f.of_prn ? path_format("_PRN%02d", f.of_prn->prn)
                        : path_format("%s", is_tec ? "_all_PRNs" : "");
    path name =
        path_format("%s/%s/%s_Swarm_%c_%s%s_%s", s->folder, PRODUCT_NAMES[t->kind],
                    figure_name_of(f.q, t->tec), t->satellite, format_day(t->day, "_").text,
                    prn.text, is_map ? MAP_VIEW_NAMES[f.view] : BIN_VIEW_NAMES[f.view - MAP_VIEWS]);
    prn = f.of_prn ? path_format(", PRN %02d", f.of_prn->prn)
                   : path_format("%s", is_tec ? ", all PRNs" : "");
    path title = path_format("%s, Swarm %c, %s%s", figure_title_of(f.q, t->tec), t->satellite,
                             format_day(t->day, "-").text, prn.text);
    credit source = {s->scene->products[t->kind], t->simulated};
    if (is_map)
        return draw_scatter_figure(&(scatter_figure){(map_kind)f.view, t, values_of(t, f.q),
                                                     f.of_prn ? *f.of_prn : (series){0, 0, t->rows},
                                                     f.of_prn != NULL, &s->scales[f.q], title.text,
                                                     source},
                                   &s->atlas, s->style, name.text, why);
    bin_layer layer = {.bins = s->scene->bins->of[f.q]};
    return draw_binned_figure(&(binned_figure){(bin_view)(f.view - MAP_VIEWS), &layer, 1,
                                               &s->scales[f.q], title.text, NULL, source},
                              s->style, name.text, why);
}

/* To the nearest 10 km. */
static double typical_height_km(const table *t) {
    double sum = 0, count = 0, height_km = 0;
    for (size_t row = 0; row < t->rows; row += 1 + t->rows / 1000) {
        table_read(t, t->kind == PRODUCT_LP ? COLUMN_HEIGHT : COLUMN_IPP_HEIGHT, ROWS_AS_STORED,
                   row, 1, &height_km);
        if (!isnan(height_km))
            sum += height_km, count++;
    }
    return count > 0 ? 10 * round(sum / count / 10) : 450;
}

static bool list_figures(studio *s, failure *why) {
    const table *t = s->t;
    bool with_prns = t->kind == PRODUCT_TEC && s->style->which == FIGURES_ALL;
    for (size_t part = 0; part <= (with_prns ? t->series_count : 0); part++)
        for (quantity q = 0; q < QUANTITY_COUNT; q++)
            for (int view = 0; product_of(q) == t->kind && view < (part ? MAP_VIEWS : DAY_VIEWS);
                 view++)
                if (!LIST_ADD(&s->figures, ((figure){q, view, part ? &t->series[part - 1] : NULL}),
                              why))
                    return false;
    return true;
}

static bool draw_product(const day_scene *scene, const table *t, const figure_style *style,
                         const char *folder, team *workers, failure *why) {
    SCOPED(studio) s = {scene, style, folder, t, .with_time_series = t == any_table(scene)};
    atlas_start(&s.atlas, scene->model, typical_height_km(t));
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        if (product_of(q) == t->kind &&
            !scale_of_quantity(q, t->tec, style, values_of(t, q), t->rows, &s.scales[q], why))
            return false;
    /* Each takes 15 MB while it is drawn. */
    return list_figures(&s, why) &&
           parallel_for_at_most(workers, MOST_AT_ONCE, s.figures.count + s.with_time_series,
                                draw_figure, &s, why);
}

bool draw_day_figures(const day_scene *scene, const figure_style *style, const char *folder,
                      team *workers, failure *why) {
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        if (scene->tables[kind].rows &&
            !draw_product(scene, &scene->tables[kind], style, folder, workers, why))
            return false;
    return true;
}
