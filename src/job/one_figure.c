#include "job/one_figure.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "derive/day_field.h"
#include "plot/day_figures.h"
#include "plot/time_series.h"
#include "store/run_record.h"
#include "table/places.h"

bool style_for_file(const job *j, const char *command, const char *file, figure_style *style,
                    failure *why) {
    const char *ending = file ? strrchr(file, '.') : NULL;
    int format = ending ? text_choice(ending + 1, FIGURE_FORMAT_NAMES) : -1;
    *style = j->settings.figures;
    if (format < 0)
        return FAIL_USAGE(why, "%s needs -o FILE, ending in .png, .svg or .pdf", command);
    if (option_is_given(j->options, "figure-format") && (figure_format)format != style->format)
        return FAIL_USAGE(why, "--figure-format %s does not fit the name %s",
                          FIGURE_FORMAT_NAMES[style->format], file);
    style->format = (figure_format)format;
    return true;
}

/* A day's scene, with all that it points to. */
typedef struct {
    day_scene scene;
    LIST(scene_product) products;
    label *descriptions; /* one for each table */
    quantity_list quantities;
    bin_set bins;
    day_field field;
} stage;

static void stage_free(stage *s) {
    release(s->products.items);
    release(s->descriptions);
    quantity_list_free(&s->quantities);
    bin_set_free(&s->bins);
    day_field_free(&s->field);
}

static label description_of(const table *t, const json_t *record) {
    SCOPED(buffer) text = {0};
    label description;
    if (product_in_record(record, t->product))
        describe_product(record, t->product, product_in_record(record, t->product), &text);
    text_copy(description.text, sizeof description.text, text.size ? text.data : t->product->name);
    return description;
}

static bool set_stage(stage *s, job *j, const table *const *tables, size_t count,
                      const json_t *record, failure *why) {
    if (!(s->descriptions = allocate(count, sizeof *s->descriptions, why)))
        return false;
    for (size_t i = 0; i < count; i++) {
        const table *t = tables[i];
        place_columns at = place_columns_of(t->shape);
        if (!t->rows)
            continue;
        for (column_array c = COLUMNS(at.lat, at.lon, at.qd_lat, at.mlt, &COLUMN_QD_LAT); *c; c++)
            if (!table_values(t, *c))
                return FAIL_USAGE(why, "a figure needs the column %s, which %s lacks", (*c)->name,
                                  t->product->name);
        s->descriptions[i] = description_of(t, record);
        if (!LIST_ADD(&s->products, ((scene_product){t, s->descriptions[i].text}), why) ||
            !add_quantities(&s->quantities, t->product, t->tec, why))
            return false;
    }
    if (!s->products.count)
        return FAIL(why, IONTURB_ERROR_NO_DATA,
                    "there is nothing to draw, since the day has no rows");
    satellite_day id = day_of_table(s->products.items[0].t);
    s->field = (day_field){j->igrf, id.day, &j->messages, PTHREAD_MUTEX_INITIALIZER};
    s->scene = (day_scene){id, s->products.items, s->products.count, &s->quantities, &s->bins};
    return true;
}

static bool has_column(const table *t, const column *c) {
    return table_values(t, c) || column_list_has(&t->columns, c);
}

/* Leaves that one as the scene's only quantity. */
static bool choose_quantity(stage *s, const char *name, failure *why) {
    SCOPED(buffer) choices = {0};
    for (size_t p = 0; p < s->products.count; p++) {
        const table *t = s->products.items[p].t;
        for (size_t i = 0; i < t->columns.count; i++)
            if (!quantity_list_add(&s->quantities,
                                   quantity_of(t->product, t->columns.items[i], t->tec), why))
                return false;
    }
    for (size_t i = 0; i < s->quantities.count; i++) {
        quantity q = s->quantities.items[i];
        if (!has_column(product_in_scene(&s->scene, q.product).t, q.column))
            continue;
        if (text_same_ignoring_case(q.name.text, name) ||
            text_same_ignoring_case(figure_name_of(&q).text, name)) {
            s->quantities.items[0] = q;
            s->quantities.count = 1;
            return true;
        }
        if (q.column->role != ROLE_CALENDAR)
            buffer_printf(&choices, "%s%s", choices.size ? ", " : "", q.name.text);
    }
    return FAIL_USAGE(why, "this day has no '%.60s' to draw; it has %s", name,
                      buffer_text(&choices));
}

static bool choose_view(const char *name, const day_view **view, failure *why) {
    SCOPED(buffer) choices = {0};
    for (*view = DAY_VIEWS; (*view)->name; ++*view) {
        if (text_same_ignoring_case((*view)->name, name) ||
            text_same_ignoring_case((*view)->short_name, name))
            return true;
        buffer_printf(&choices, "%s (%s), ", (*view)->short_name, (*view)->name);
    }
    return FAIL_USAGE(why, "there is no view '%.60s'; choose %sor " TIME_SERIES_NAME, name,
                      buffer_text(&choices));
}

static bool choose_link(const table *t, const char *name, const series **link, failure *why) {
    SCOPED(buffer) choices = {0};
    link_id wanted = {SYSTEM_GPS};
    const char *number =
        name + (system_of_letter((char)toupper((unsigned char)*name), &wanted.system) ? 1 : 0);
    bool is_link = text_to_int(number, 0, MOST_PRNS - 1, &wanted.number);
    if (t->shape != SHAPE_LINKS)
        return FAIL_USAGE(why, "%s is measured along the track, so it has no link to choose",
                          t->product->name);
    for (*link = t->series.items; *link < t->series.items + t->series.count; ++*link) {
        if (is_link && link_rank((*link)->link) == link_rank(wanted))
            return true;
        buffer_printf(&choices, "%s%s", choices.size ? ", " : "", link_title((*link)->link).text);
    }
    return FAIL_USAGE(why, "this day has no link '%.20s'; it has %s", name, buffer_text(&choices));
}

static bool add_bins(stage *s, const job *j, const table *t, failure *why) {
    const quantity *q = s->quantities.items;
    SCOPED(row_values) rows = {0};
    OWNED uint16_t *cells = cells_of_rows(t, GRID_MAGNETIC, why);
    named_bins *entry = cells ? bin_set_entry(&s->bins, q->name.text, why) : NULL;
    return entry && values_by_row(t, q->column, &rows, why) &&
           (entry->bins = allocate(MOST_CELLS, sizeof *entry->bins, why)) &&
           fill_bins(cells, rows.values, t->rows, j->settings.method.clipped_bin_means, entry->bins,
                     why);
}

bool draw_one_figure(job *j, const table *const *tables, size_t count, figure_wish wish,
                     const char *file, failure *why) {
    SCOPED(stage) s = {0};
    figure_style style;
    bool is_whole = !wish.quantity || text_same_ignoring_case(wish.quantity, TIME_SERIES_NAME);
    bool is_series = wish.view ? text_same_ignoring_case(wish.view, TIME_SERIES_NAME) : is_whole;
    if (!style_for_file(j, "plot", file, &style, why) ||
        !set_stage(&s, j, tables, count, wish.record, why) ||
        (!is_whole && !choose_quantity(&s, wish.quantity, why)))
        return false;
    if (is_series)
        return wish.link ? FAIL_USAGE(why, "one link can be chosen only for a map")
                         : draw_time_series(&s.scene, &style, file, why);
    if (is_whole)
        return FAIL_USAGE(why, "the view '%.60s' needs a quantity, such as %s", wish.view,
                          s.quantities.items[0].name.text);
    const table *t = product_in_scene(&s.scene, s.quantities.items[0].product).t;
    const day_view *view = DAY_VIEWS;
    const series *link = NULL;
    if ((wish.view && !choose_view(wish.view, &view, why)) ||
        (wish.link && !choose_link(t, wish.link, &link, why)))
        return false;
    if (link && !view->is_map)
        return FAIL_USAGE(why, "one link can be chosen only for a map");
    if (view->is_map ? !(s.scene.model = model_of_day(&s.field, &j->workers, why))
                     : !add_bins(&s, j, t, why))
        return false;
    return draw_day_figure(&s.scene, s.quantities.items, view, link, &style, file, why);
}
