#include "plot/day_figures.h"

#include <string.h>

#include "base/file.h"
#include "plot/binned.h"
#include "plot/scatter.h"
#include "plot/time_series.h"
#include "table/places.h"

const day_view DAY_VIEWS[] = {
    {"Global_scatter", "global", true, MAP_WORLD},
    {"North_Pole_scatter", "north", true, MAP_NORTH},
    {"South_Pole_scatter", "south", true, MAP_SOUTH},
    {"North_Pole_magnetic_polar_plot", "north-magnetic", false, BINS_NORTH},
    {"South_Pole_magnetic_polar_plot", "south-magnetic", false, BINS_SOUTH},
    {"Global_magnetic_coordinates", "magnetic", false, BINS_MAGNETIC},
    {0},
};

/* A figure takes up to 14 MB while it is drawn. */
enum { MOST_AT_ONCE = 6 };

typedef struct {
    const quantity *q;
    row_values rows;
    scale scale;
} subject;

typedef struct {
    const subject *of;
    const day_view *view;
    const series *of_link; /* NULL for all rows */
} figure;

typedef struct {
    const day_scene *scene;
    const figure_style *style;
    const char *folder;
    scene_product product;
    bool with_time_series;
    atlas atlas;
    LIST(subject) subjects;
    LIST(figure) figures;
} studio;

static void studio_free(studio *s) {
    atlas_free(&s->atlas);
    for (size_t i = 0; i < s->subjects.count; i++)
        row_values_free(&s->subjects.items[i].rows);
    release(s->subjects.items);
    release(s->figures.items);
}

static path name_of(const studio *s, figure f) {
    const table *t = s->product.t;
    path links = f.of_link ? path_format("_%s", link_name(f.of_link->link).text)
                           : path_format("%s", t->shape == SHAPE_LINKS ? "_all_PRNs" : "");
    return path_format("%s/%s/%s_%s%s_%s", s->folder, t->product->name,
                       figure_name_of(f.of->q).text, day_stem(s->scene->id).text, links.text,
                       f.view->name);
}

static path title_of(const studio *s, figure f) {
    const table *t = s->product.t;
    path links = f.of_link ? path_format(", %s", link_title(f.of_link->link).text)
                           : path_format("%s", t->shape == SHAPE_LINKS ? ", all PRNs" : "");
    return path_format("%s, %s, %s%s", column_title(f.of->q->column), t->satellite->title,
                       format_day(t->day, "-").text, links.text);
}

static bool draw_figure(studio *s, figure f, const char *name, failure *why) {
    const table *t = s->product.t;
    path title = title_of(s, f);
    /* Further columns have widths of their own, which run.json records. */
    bool is_further =
        f.of->q->column->role == ROLE_OTHER && strstr(s->product.description, "window");
    path products =
        path_format("%s%s", s->product.description, is_further ? " for the indices" : "");
    credit source = {products.text, t->simulated, t->satellite->credit};
    if (f.view->is_map)
        return draw_scatter_figure(
            &(scatter_figure){(map_kind)f.view->which, t, f.of->rows.values,
                              f.of_link ? *f.of_link : (series){.count = t->rows},
                              f.of_link != NULL, &f.of->scale, title.text, source},
            &s->atlas, s->style, name, why);
    bin_layer layer = {.bins = bins_named(s->scene->bins, f.of->q->name.text)};
    return draw_binned_figure(&(binned_figure){(bin_view)f.view->which, &layer, 1, &f.of->scale,
                                               title.text, NULL, source},
                              s->style, name, why);
}

static bool draw_listed_figure(void *context, size_t item, failure *why) {
    studio *s = context;
    if (s->with_time_series && item == 0) {
        path name =
            path_format("%s/" TIME_SERIES_NAME "_%s", s->folder, day_stem(s->scene->id).text);
        return draw_time_series(s->scene, s->style, name.text, why);
    }
    figure f = s->figures.items[item - s->with_time_series];
    return draw_figure(s, f, name_of(s, f).text, why);
}

/* To the nearest 10 km. */
static double typical_height_km(const table *t) {
    double sum = 0, count = 0, height_km = 0;
    for (size_t row = 0; row < t->rows; row += 1 + t->rows / 1000) {
        table_read(t, place_columns_of(t->shape).height, ROWS_AS_STORED, row, 1, &height_km);
        if (!isnan(height_km)) {
            sum += height_km;
            count++;
        }
    }
    return count > 0 ? 10 * round(sum / count / 10) : 450;
}

static bool add_subject(studio *s, const quantity *q, failure *why) {
    const table *t = s->product.t;
    if (!LIST_ADD(&s->subjects, (subject){q}, why))
        return false;
    subject *added = &s->subjects.items[s->subjects.count - 1];
    return values_by_row(t, q->column, &added->rows, why) &&
           scale_of_quantity(q, s->style, added->rows.values, t->rows, &added->scale, why);
}

static bool list_subjects(studio *s, failure *why) {
    const quantity_list *all = s->scene->quantities;
    for (const quantity *q = all->items; q < all->items + all->count; q++)
        if (q->product == s->product.t->product && !add_subject(s, q, why))
            return false;
    return true;
}

/* A usual product always gets its whole set, so that scripts can rely on the names. */
static bool is_drawn(const studio *s, const subject *of) {
    return s->product.t->product->usual || has_values(of->rows.values, s->product.t->rows);
}

/* One link gets only the maps. */
static bool list_views(studio *s, const series *of_link, failure *why) {
    for (const subject *of = s->subjects.items; of < s->subjects.items + s->subjects.count; of++)
        for (const day_view *view = DAY_VIEWS; view->name; view++)
            if ((view->is_map || !of_link) && is_drawn(s, of) &&
                !LIST_ADD(&s->figures, ((figure){of, view, of_link}), why))
                return false;
    return true;
}

bool draw_day_figure(const day_scene *scene, const quantity *q, const day_view *view,
                     const series *link, const figure_style *style, const char *name,
                     failure *why) {
    SCOPED(studio) s = {scene, style, .product = product_in_scene(scene, q->product)};
    if (view->is_map)
        atlas_start(&s.atlas, scene->model, typical_height_km(s.product.t));
    return add_subject(&s, q, why) &&
           draw_figure(&s, (figure){s.subjects.items, view, link}, name, why);
}

static bool draw_product(const day_scene *scene, scene_product p, const figure_style *style,
                         const char *folder, team *workers, failure *why) {
    SCOPED(studio) s = {scene, style, folder, p, .with_time_series = p.t == leading_table(scene)};
    atlas_start(&s.atlas, scene->model, typical_height_km(p.t));
    bool ok = list_subjects(&s, why) && list_views(&s, NULL, why);
    bool with_links = p.t->shape == SHAPE_LINKS && style->which == FIGURES_ALL;
    for (size_t i = 0; ok && with_links && i < p.t->series.count; i++)
        ok = list_views(&s, &p.t->series.items[i], why);
    return ok && parallel_for_at_most(workers, MOST_AT_ONCE, s.figures.count + s.with_time_series,
                                      draw_listed_figure, &s, why);
}

bool draw_day_figures(const day_scene *scene, const figure_style *style, const char *folder,
                      team *workers, failure *why) {
    for (size_t i = 0; i < scene->product_count; i++)
        if (scene->products[i].t->rows &&
            !draw_product(scene, scene->products[i], style, folder, workers, why))
            return false;
    return true;
}
