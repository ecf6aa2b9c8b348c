#include "plot/pass_set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "missions/catalogue.h"

enum { FORMAT_VERSION = 1, LOCAL_TIME_DECIMALS = 3, MOST_DECIMALS = 9, MOST_DESCRIPTIONS = 4 };
enum { CELL_SECOND = 0, CELL_HEADING = 1, CELL_ROW = 2, CELL_VALUE = 3, CELL_NUMBERS = 4 };

/* ---- One table as JSON ---- */

static json_t *describe_cells(const cell_list *cells, int day, int decimals) {
    json_t *numbers = json_array();
    double per_unit = pow(10, decimals);
    for (size_t i = 0; i < cells->count; i++) {
        const pass_cell *cell = &cells->items[i];
        const json_int_t of_cell[CELL_NUMBERS] = {
            [CELL_SECOND] = (cell->unix_us - day * US_PER_DAY) / US_PER_SECOND,
            [CELL_HEADING] = cell->heading,
            [CELL_ROW] = cell->row,
            [CELL_VALUE] = llround(CLAMP(cell->value * per_unit, -1e18, 1e18))};
        for (size_t n = 0; n < CELL_NUMBERS; n++)
            json_array_append_new(numbers, json_integer(of_cell[n]));
    }
    return json_pack("{si so}", "decimals", decimals, "cells", numbers);
}

json_t *describe_passes(const table *t, const quantity_list *quantities, const char *description,
                        failure *why) {
    SCOPED(cell_list) cells = {0};
    JSON *described = json_object();
    for (const quantity *q = quantities->items; q < quantities->items + quantities->count; q++) {
        if (q->product != t->product)
            continue;
        if (!find_pass_cells(t, q->column, &cells, why))
            return NULL;
        /* A median may lie halfway between two values. */
        json_object_set_new(described, q->name.text,
                            describe_cells(&cells, t->day, q->column->decimals + 1));
        cells.count = 0;
    }
    if (!find_crossings(t, &cells, why))
        return NULL;
    json_t *passes = json_pack(
        "{si so sb ss so sO}", "format_version", FORMAT_VERSION, "description",
        json_from_text(description), "simulated", t->simulated, "tec", t->tec ? t->tec->name : "",
        "crossings", describe_cells(&cells, t->day, LOCAL_TIME_DECIMALS), "quantities", described);
    if (!passes)
        (void)FAIL_MEMORY(why);
    return passes;
}

static bool read_cells(const json_t *described, int day, cell_list *cells, failure *why) {
    const json_t *numbers = json_object_get(described, "cells");
    double decimals = json_number_at(described, "decimals"), per_unit = pow(10, decimals);
    bool is_sound = json_is_array(numbers) && json_array_size(numbers) % CELL_NUMBERS == 0 &&
                    decimals >= 0 && decimals <= MOST_DECIMALS;
    for (size_t i = 0; is_sound && i < json_array_size(numbers); i += CELL_NUMBERS) {
        json_int_t of_cell[CELL_NUMBERS];
        for (size_t n = 0; n < CELL_NUMBERS; n++) {
            is_sound &= json_is_integer(json_array_get(numbers, i + n));
            of_cell[n] = json_integer_value(json_array_get(numbers, i + n));
        }
        is_sound &= of_cell[CELL_SECOND] >= 0 &&
                    of_cell[CELL_SECOND] <= US_PER_DAY / US_PER_SECOND &&
                    of_cell[CELL_HEADING] >= 0 && of_cell[CELL_HEADING] < HEADINGS &&
                    of_cell[CELL_ROW] >= 0 && of_cell[CELL_ROW] < PASS_ROWS;
        if (is_sound &&
            !LIST_ADD(cells,
                      ((pass_cell){day * US_PER_DAY +
                                       MIN(of_cell[CELL_SECOND] * US_PER_SECOND, US_PER_DAY - 1),
                                   (float)((double)of_cell[CELL_VALUE] / per_unit),
                                   (uint8_t)of_cell[CELL_HEADING], (uint8_t)of_cell[CELL_ROW]}),
                      why))
            return false;
    }
    return is_sound || FAIL_INPUT(why, "its passes are damaged; run that day again with --force");
}

/* ---- Gathering ---- */

void pass_set_start(pass_set *set, int first_day, int last_day) {
    *set = (pass_set){{first_day * US_PER_DAY, (last_day + 1) * US_PER_DAY},
                      PTHREAD_MUTEX_INITIALIZER};
}

void pass_set_free(pass_set *set) {
    for (size_t i = 0; i < set->series.count; i++)
        cell_list_free(&set->series.items[i].cells);
    release(set->series.items);
    release(set->descriptions.items);
}

static pass_series *series_like(pass_set *set, pass_series wanted, failure *why) {
    for (size_t i = 0; i < set->series.count; i++) {
        pass_series *s = &set->series.items[i];
        if (s->satellite == wanted.satellite && s->of.column == wanted.of.column &&
            text_same(s->of.name.text, wanted.of.name.text)) {
            s->rank = MAX(s->rank, wanted.rank);
            return s;
        }
    }
    return LIST_ADD(&set->series, wanted, why) ? &set->series.items[set->series.count - 1] : NULL;
}

/* A long range is thinned day by day, so that its memory stays small. */
static bool add_series(pass_set *set, pass_series like, int day, const json_t *described,
                       failure *why) {
    SCOPED(cell_list) cells = {0};
    int64_t slot_us = like.of.column ? timeline_slot_us(set->days) : 0;
    pass_series *s = series_like(set, like, why);
    bool ok = s && read_cells(described, day, &cells, why) &&
              (!slot_us || combine_cells(&cells, slot_us, why));
    for (size_t i = 0; ok && i < cells.count; i++)
        ok = LIST_ADD(&s->cells, cells.items[i], why);
    return ok;
}

static bool add_description(pass_set *set, const char *description, failure *why) {
    label added;
    text_copy(added.text, sizeof added.text, description);
    for (size_t i = 0; i < set->descriptions.count; i++)
        if (text_same(set->descriptions.items[i].text, added.text))
            return true;
    return LIST_ADD(&set->descriptions, added, why);
}

static bool add_passes(pass_set *set, satellite_day id, const json_t *passes, failure *why) {
    if (json_number_at(passes, "format_version") != FORMAT_VERSION)
        return FAIL_INPUT(
            why, "its passes are of another version of ionturb; run that day again with --force");
    const column *tec = column_named_among(COLUMNS(&COLUMN_ABS_VTEC, &COLUMN_REL_STEC),
                                           json_text_at(passes, "tec"));
    const char *name = NULL;
    json_t *described = NULL;
    pass_series like = {id.satellite};
    set->simulated |= json_flag_at(passes, "simulated");
    if (!add_description(set, json_text_at(passes, "description"), why) ||
        !add_series(set, like, id.day, json_object_get(passes, "crossings"), why))
        return false;
    json_object_foreach (json_object_get(passes, "quantities"), name, described) {
        like.rank++;
        if (find_quantity(name, tec ? tec : &COLUMN_ABS_STEC, &like.of) &&
            !add_series(set, like, id.day, described, why))
            return false;
    }
    return true;
}

bool pass_set_add(pass_set *set, satellite_day id, const json_t *passes, failure *why) {
    pthread_mutex_lock(&set->mutex);
    bool ok = add_passes(set, id, passes, why);
    pthread_mutex_unlock(&set->mutex);
    return ok;
}

bool pass_set_has_values(const pass_set *set) {
    for (size_t i = 0; i < set->series.count; i++)
        if (set->series.items[i].of.column && set->series.items[i].cells.count)
            return true;
    return false;
}

/* ---- Drawing ---- */

/* A satellite's crossings come before its quantities. */
static int compare_series(const void *a, const void *b) {
    const pass_series *first = a, *second = b;
    if (first->satellite != second->satellite)
        return compare_satellites(first->satellite, second->satellite);
    if (!first->of.column || !second->of.column)
        return COMPARE(first->of.column != NULL, second->of.column != NULL);
    if (first->of.product != second->of.product)
        return compare_products(first->of.product, second->of.product);
    return first->rank != second->rank ? COMPARE(first->rank, second->rank)
                                       : strcmp(first->of.column->name, second->of.column->name);
}

static int compare_labels(const void *a, const void *b) {
    return strcmp(((const label *)a)->text, ((const label *)b)->text);
}

static void join_descriptions(pass_set *set, buffer *out) {
    LIST_SORT(&set->descriptions, compare_labels);
    for (size_t i = 0; i < MIN(set->descriptions.count, (size_t)MOST_DESCRIPTIONS); i++)
        buffer_printf(out, "%s%s", i ? "; " : "", set->descriptions.items[i].text);
    if (set->descriptions.count > MOST_DESCRIPTIONS)
        buffer_printf(out, "; and %zu more", set->descriptions.count - MOST_DESCRIPTIONS);
}

/* One scale for all satellites that have the quantity. */
static bool choose_scale(const pass_set *set, const quantity *q, const figure_style *style,
                         scale *colours, failure *why) {
    const pass_series *first = set->series.items, *end = first + set->series.count;
    size_t count = 0;
    for (const pass_series *s = first; s < end; s++)
        count += s->of.column == q->column ? s->cells.count : 0;
    OWNED double *sample = allocate(count, sizeof *sample, why);
    count = 0;
    for (const pass_series *s = first; sample && s < end; s++)
        for (size_t i = 0; s->of.column == q->column && i < s->cells.count; i++)
            sample[count++] = s->cells.items[i].value;
    return sample && scale_of_quantity(q, style, sample, count, colours, why);
}

static bool list_rows(pass_set *set, const figure_style *style, timeline_row *rows, size_t *count,
                      satellite_list *satellites, failure *why) {
    const cell_list *crossings = NULL;
    LIST_SORT(&set->series, compare_series);
    for (size_t i = 0; i < set->series.count; i++) {
        pass_series *s = &set->series.items[i];
        sort_cells(&s->cells);
        if (!s->of.column)
            crossings = &s->cells;
        if (!s->of.column || !s->cells.count)
            continue;
        if (*count == MOST_TIMELINE_ROWS)
            return FAIL_USAGE(
                why, "a timeline has room for %d rows; choose fewer satellites or quantities",
                MOST_TIMELINE_ROWS);
        timeline_row *row = &rows[(*count)++];
        *row = (timeline_row){s->satellite->title, crossings, &s->cells};
        if (!choose_scale(set, &s->of, style, &row->colours, why) ||
            !satellite_list_add(satellites, s->satellite, why))
            return false;
    }
    return true;
}

bool draw_pass_set(pass_set *set, timeline page, const figure_style *style, const char *name,
                   failure *why) {
    timeline_row rows[MOST_TIMELINE_ROWS];
    SCOPED(satellite_list) satellites = {0};
    SCOPED(buffer) descriptions = {0};
    if (!list_rows(set, style, rows, &page.row_count, &satellites, why))
        return false;
    if (!page.row_count)
        return FAIL(why, IONTURB_ERROR_NO_DATA,
                    "%s: not drawn, since no pass of those days has a value", name);
    int first_day = day_of_time(set->days.from_us), last_day = day_of_time(set->days.to_us) - 1;
    path title = path_format("%s, %s%s%s", titles_of(&satellites).text,
                             format_day(first_day, "-").text, last_day > first_day ? " to " : "",
                             last_day > first_day ? format_day(last_day, "-").text : "");
    label owed_to = credits_of(&satellites);
    join_descriptions(set, &descriptions);
    for (size_t i = 0; i < set->series.count; i++) {
        const quantity *q = &set->series.items[i].of;
        page.has_links |= q->column && q->product->shape == SHAPE_LINKS;
    }
    page.days = set->days;
    page.rows = rows;
    page.slot_us = timeline_slot_us(set->days);
    page.title = title.text;
    page.source = (credit){buffer_text(&descriptions), set->simulated, owed_to.text};
    return draw_timeline(&page, style, name, why);
}
