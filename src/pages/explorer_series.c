#include "pages/explorer_series.h"

#include <math.h>
#include <string.h>

#include "base/file.h"
#include "pages/packed_numbers.h"
#include "plot/scale.h"
#include "table/places.h"

enum { FORMAT_VERSION = 1, PLACE_DECIMALS = 2, PIERCE_DECIMALS = 1 };
#define PLACE_SLOT_US (US_PER_SECOND / 2)

/* The members of a JSON object that is being written. Packed numbers need no escaping, and are
 * too long to be worth passing through Jansson. */
static void add_packed(buffer *out, const char *key, const double *values, size_t count,
                       int decimals) {
    buffer_printf(out, "\"%s\":\"", key);
    pack_numbers(values, count, decimals, BLOCK_FOR_SMOOTH, out);
    buffer_add_text(out, "\",\n");
}

/* Opens an object with those members, to be continued. Takes the reference. */
static void open_object(buffer *out, json_t *members) {
    JSON *owned = members;
    SCOPED(buffer) text = {0};
    if (owned)
        json_print(owned, false, &text);
    const char *end = strrchr(buffer_text(&text), '}');
    buffer_add(out, buffer_text(&text), end ? (size_t)(end - text.data) : 0);
    buffer_add_text(out, ",\n");
    out->failed |= !end;
}

static int decimals_of_times(const table *t) {
    int decimals = 0;
    int64_t grain_us = US_PER_SECOND;
    for (size_t i = 0; i < t->epochs; i++)
        for (; t->epoch_us[i] % grain_us; decimals += 3)
            grain_us /= 1000;
    return decimals;
}

static int64_t longest_step_us(const table *t) {
    int64_t step_us = 0;
    for (size_t i = 0; i < t->cadences.count; i++)
        step_us = MAX(step_us, t->cadences.items[i].step_us);
    return step_us;
}

/* Fast data would spend half of its bytes on places. It keeps the first of each half second. */
static bool has_thinned_places(const table *t) { return longest_step_us(t) < PLACE_SLOT_US / 2; }

static size_t thin_places(const table *t, double *places) {
    size_t kept = 0;
    int64_t last_slot = -1;
    for (size_t i = 0; i < t->epochs; i++) {
        int64_t slot = (t->epoch_us[i] - t->day * US_PER_DAY) / PLACE_SLOT_US;
        if (slot != last_slot)
            places[kept++] = places[i];
        last_slot = slot;
    }
    return kept;
}

static json_t *describe_table(const table *t, const figure_style *style, int time_decimals) {
    SCOPED(buffer) rgb = {0};
    SCOPED(buffer) colours = {0};
    for (int level = 1; level <= LEVELS; level++)
        buffer_add(&rgb, colour_of_level(style->colours, level), 3);
    add_base64(buffer_bytes(&rgb), &colours);
    json_t *members = json_pack(
        "{si ss sI sI sf si si si ss}", "format_version", FORMAT_VERSION, "day",
        format_day(t->day, "-").text, "epochs", (json_int_t)t->epochs, "rows", (json_int_t)t->rows,
        "step_s", seconds_of(longest_step_us(t)), "time_decimals", time_decimals, "place_decimals",
        PLACE_DECIMALS, "pierce_decimals", PIERCE_DECIMALS, "colours", buffer_text(&colours));
    if (has_thinned_places(t))
        json_object_set_new(members, "place_slot_s", json_real(seconds_of(PLACE_SLOT_US)));
    JSON *links = json_array();
    for (const series *s = t->series.items; s < t->series.items + t->series.count; s++)
        json_array_append_new(links,
                              json_pack("{ss sI sI}", "name", link_title(s->link).text, "first",
                                        (json_int_t)s->first, "count", (json_int_t)s->count));
    if (t->shape == SHAPE_LINKS)
        json_object_set(members, "links", links);
    return members;
}

/* `scratch` has room for a value of each row, and of each epoch. */
static void add_times_and_places(const table *t, int time_decimals, double *scratch, buffer *out) {
    static const struct {
        const char *key;
        const column *of;
    } PLACES[] = {{"lat", &COLUMN_LAT},
                  {"lon", &COLUMN_LON},
                  {"qd_lat", &COLUMN_QD_LAT},
                  {"mlt", &COLUMN_MLT}};
    for (size_t i = 0; i < t->epochs; i++)
        scratch[i] = seconds_of(t->epoch_us[i] - t->day * US_PER_DAY);
    add_packed(out, "times", scratch, t->epochs, time_decimals);
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        table_read(t, PLACES[i].of, EPOCHS, 0, t->epochs, scratch);
        size_t count = has_thinned_places(t) ? thin_places(t, scratch) : t->epochs;
        add_packed(out, PLACES[i].key, scratch, count, PLACE_DECIMALS);
    }
    for (const series *s = t->series.items; s < t->series.items + t->series.count; s++)
        for (size_t row = s->first; row < s->first + s->count; row++)
            scratch[row] =
                row > s->first && follows_on(t, time_of_row(t, row - 1), time_of_row(t, row));
    for (size_t i = 0; i < t->cuts.count; i++)
        if (t->cuts.items[i] + 1 < t->rows)
            scratch[t->cuts.items[i] + 1] = false;
    add_packed(out, "follows_on", scratch, t->rows, 0);
    if (t->shape != SHAPE_LINKS)
        return;
    for (size_t row = 0; row < t->rows; row++)
        scratch[row] = (double)epoch_of(t, row);
    add_packed(out, "epoch_of_row", scratch, t->rows, 0);
    add_packed(out, "pierce_lat", places_of(t).lat_deg, t->rows, PIERCE_DECIMALS);
    add_packed(out, "pierce_lon", places_of(t).lon_deg, t->rows, PIERCE_DECIMALS);
}

/* Packs the values with as many of their decimals as fit. Returns those, or -1 if none do. */
static int pack_within(const double *values, size_t count, int decimals, size_t room,
                       buffer *text) {
    /* A digit takes log2(10) bits, and a character holds six. */
    const double characters_of_digit = log2(10) / 6 * (double)count;
    while (decimals >= 0 && !text->failed) {
        buffer_clear(text);
        pack_numbers(values, count, decimals, BLOCK_FOR_NOISY, text);
        if (text->size <= room)
            return decimals;
        decimals -= (int)ceil((double)(text->size - room) / characters_of_digit);
    }
    return -1;
}

typedef struct {
    const table *t;
    const quantity_list *quantities;
    const figure_style *style;
    size_t most_bytes;
    buffer out, left_out;
} script;

static void script_free(script *s) {
    buffer_free(&s->out);
    buffer_free(&s->left_out);
}

static bool add_quantity(script *s, const quantity *q, failure *why) {
    const table *t = s->t;
    const column *c = q->column;
    SCOPED(row_values) rows = {0};
    SCOPED(buffer) packed = {0};
    scale colours;
    if (!values_by_row(t, c, &rows, why) ||
        !scale_of_quantity(q, s->style, rows.values, t->rows, &colours, why))
        return false;
    if (!has_values(rows.values, t->rows))
        return true;
    int decimals = s->out.size < s->most_bytes ? pack_within(rows.values, t->rows, c->decimals,
                                                             s->most_bytes - s->out.size, &packed)
                                               : -1;
    if (decimals < 0) {
        buffer_printf(&s->left_out, "\"%s\",", q->name.text);
        return buffer_ok(&packed, why);
    }
    open_object(&s->out, json_pack("{ss ss ss si sb sb sb sf sf sI}", "name", q->name.text, "title",
                                   column_title(c), "unit", c->unit->markup ? c->unit->markup : "",
                                   "decimals", decimals, "is_rounded", decimals < c->decimals,
                                   "logarithmic", c->logarithmic, "is_index", c->role == ROLE_INDEX,
                                   "low", colours.low, "high", colours.high, "place",
                                   (json_int_t)place_in_time_series(s->quantities, q)));
    buffer_add_text(&s->out, "\"values\":\"");
    buffer_add(&s->out, buffer_text(&packed), packed.size);
    buffer_add_text(&s->out, "\"},");
    return buffer_ok(&packed, why);
}

/* Where not even these fit, no quantity will. */
static bool add_what_all_share(script *s, failure *why) {
    SCOPED(buffer) part = {0};
    OWNED double *scratch = allocate(MAX(s->t->rows, s->t->epochs), sizeof *scratch, why);
    if (!scratch)
        return false;
    int time_decimals = decimals_of_times(s->t);
    open_object(&s->out, describe_table(s->t, s->style, time_decimals));
    add_times_and_places(s->t, time_decimals, scratch, &part);
    if (s->out.size + part.size < s->most_bytes)
        buffer_add(&s->out, buffer_text(&part), part.size);
    else
        s->most_bytes = 0;
    return buffer_ok(&part, why);
}

bool write_explorer_series(const table *t, const quantity_list *quantities,
                           const figure_style *style, size_t *bytes_left, const char *file,
                           failure *why) {
    SCOPED(script) s = {t, quantities, style, *bytes_left};
    buffer_add_text(&s.out, "explorerTables.push(");
    if (!add_what_all_share(&s, why))
        return false;
    buffer_add_text(&s.out, "\"columns\":[");
    for (const quantity *q = quantities->items; q < quantities->items + quantities->count; q++)
        if (q->product == t->product && !add_quantity(&s, q, why))
            return false;
    buffer_printf(&s.out, "],\"left_out\":[%s]});\n", buffer_text(&s.left_out));
    *bytes_left -= MIN(*bytes_left, s.out.size);
    return buffer_ok(&s.left_out, why) && write_buffer(file, &s.out, why);
}
