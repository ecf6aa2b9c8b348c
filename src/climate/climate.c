/* The file: the line "ionturb climatology shard 1", the ledger as one line of JSON, each histogram
 * in order (see histogram_save), and the CRC-32 of all that, low byte first. */
#include "climate/climate.h"

#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"

#define MAGIC "ionturb climatology shard "

static size_t cell_count(const climate *c) {
    return c->groups * GRID_COUNT * QUANTITY_COUNT * MOST_CELLS;
}

static bool adopt_ledger(climate *c, json_t *ledger, failure *why) {
    c->ledger = ledger;
    c->groups = json_array_size(json_object_get(climate_part(c, "settings"), "groups"));
    if (!c->groups || c->groups > MOST_GROUPS || !json_is_object(climate_part(c, "days")) ||
        !json_is_array(climate_part(c, "versions")) || !json_is_array(climate_part(c, "notices")))
        return FAIL_INPUT(why, "its ledger is damaged");
    for (size_t g = 0; g < c->groups; g++)
        if (strpbrk(climate_group_name(c, g), ",\"\n\r"))
            return FAIL_INPUT(why, "its ledger is damaged");
    return (c->cells = allocate_zeroed(cell_count(c), sizeof *c->cells, why));
}

bool climate_start(climate *c, json_t *settings, failure *why) {
    return adopt_ledger(c,
                        json_pack("{sO s{} s[] s[] sb sb}", "settings", settings, "days",
                                  "versions", "notices", "simulated", 0, "finished", 0),
                        why);
}

void climate_free(climate *c) {
    for (size_t i = 0; c->cells && i < cell_count(c); i++)
        if (c->cells[i].pages.items)
            histogram_free(&c->cells[i]);
    release(c->cells);
    json_decref(c->ledger);
    *c = (climate){0};
}

const char *climate_group_name(const climate *c, size_t group) {
    return json_text(json_array_get(json_object_get(climate_part(c, "settings"), "groups"), group));
}

static const char *fate_of(const climate *c, const char *day_name, product kind) {
    return json_text_at(json_object_get(climate_part(c, "days"), day_name), PRODUCT_NAMES[kind]);
}

bool climate_has_used(const climate *c, const char *day_name, product kind) {
    return text_same(fate_of(c, day_name, kind), DAY_USED);
}

void climate_record(climate *c, const char *day_name, product kind, const char *fate) {
    json_t *days = climate_part(c, "days");
    if (!json_is_object(json_object_get(days, day_name)))
        json_object_set_new(days, day_name, json_object());
    if (!climate_has_used(c, day_name, kind))
        json_object_set_new(json_object_get(days, day_name), PRODUCT_NAMES[kind],
                            json_from_text(fate));
}

void climate_note(climate *c, const char *list, const char *text) {
    json_t *all = climate_part(c, list);
    size_t at = 0;
    while (at < json_array_size(all) && strcmp(json_text(json_array_get(all, at)), text) < 0)
        at++;
    if (!text_same(json_text(json_array_get(all, at)), text))
        json_array_insert_new(all, at, json_from_text(text));
}

const char *differing_setting(const json_t *a, const json_t *b) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)a, key, value) {
        if (!json_equal(value, json_object_get(b, key)))
            return key;
    }
    return json_equal(a, b) ? NULL : "the list of settings";
}

static bool merge_ledgers(climate *into, const climate *from, failure *why) {
    const char *name =
        differing_setting(climate_part(into, "settings"), climate_part(from, "settings"));
    if (name)
        return FAIL_INPUT(why, "its settings differ from the other shards' (%s)", name);
    json_t *entry = NULL;
    json_object_foreach (climate_part(from, "days"), name, entry) {
        for (product p = 0; p < PRODUCT_COUNT; p++) {
            if (climate_has_used(into, name, p) && climate_has_used(from, name, p))
                return FAIL_INPUT(why, "it has the day %s in common with another shard", name);
            climate_record(into, name, p, fate_of(from, name, p));
        }
    }
    for (const char *const *list = (const char *const[]){"versions", "notices", NULL}; *list;
         list++)
        for (size_t i = 0; i < json_array_size(climate_part(from, *list)); i++)
            climate_note(into, *list, json_text(json_array_get(climate_part(from, *list), i)));
    if (json_flag_at(from->ledger, "simulated"))
        json_object_set_new(into->ledger, "simulated", json_true());
    return true;
}

bool climate_merge(climate *into, const climate *from, failure *why) {
    if (!merge_ledgers(into, from, why))
        return false;
    for (size_t i = 0; i < cell_count(into); i++)
        if (from->cells[i].count && !histogram_merge(&into->cells[i], &from->cells[i], why))
            return false;
    return true;
}

bool climate_save(const climate *c, const char *name, failure *why) {
    SCOPED(output) out = {0};
    SCOPED(buffer) pending = {0};
    uint32_t crc = 0;
    if (!output_open(&out, name, why))
        return false;
    buffer_printf(&pending, MAGIC "%d\n", SHARD_FORMAT_VERSION);
    json_print(c->ledger, false, &pending);
    buffer_add_text(&pending, "\n");
    for (size_t i = 0; i < cell_count(c); i++) {
        histogram_save(&c->cells[i], &pending);
        if (pending.size > 200000 || i + 1 == cell_count(c)) {
            crc = continue_crc32(crc, buffer_bytes(&pending));
            if (!output_drain(&out, &pending, why))
                return false;
        }
    }
    uint8_t tail[] = {(uint8_t)crc, (uint8_t)(crc >> 8), (uint8_t)(crc >> 16),
                      (uint8_t)(crc >> 24)};
    /* Days of work are in this file, so it must also survive a power cut. */
    return output_write(&out, (bytes){tail, sizeof tail}, why) && output_sync(&out, why) &&
           output_commit(&out, why);
}

static bytes take_line(bytes *rest) {
    const uint8_t *end = memchr(rest->data, '\n', rest->size);
    bytes line = {rest->data, end ? (size_t)(end - rest->data) + 1 : 0};
    *rest = (bytes){rest->data + line.size, rest->size - line.size};
    return line;
}

static bool check_first_line(bytes *content, failure *why) {
    char line[64];
    bytes first = take_line(content);
    int version = 0;
    text_format(line, sizeof line, "%.*s", (int)MIN(first.size, sizeof line),
                (const char *)first.data);
    if (!text_starts(line, MAGIC) ||
        !text_to_int(text_trim(line + strlen(MAGIC)), 1, 9999, &version))
        return FAIL_INPUT(why, "not a climatology shard");
    return version == SHARD_FORMAT_VERSION ||
           FAIL_INPUT(why, "its format version %d needs a newer ionturb", version);
}

bool climate_parse(climate *c, bytes content, failure *why) {
    if (!check_first_line(&content, why))
        return false;
    json_t *ledger = json_parse(take_line(&content), why);
    if (!ledger || !adopt_ledger(c, ledger, why))
        return false;
    for (size_t i = 0; i < cell_count(c); i++)
        if (!histogram_load(&c->cells[i], &content, why))
            return false;
    return !content.size || FAIL_INPUT(why, "it goes on past its last bin");
}

bool climate_load(climate *c, const char *name, failure *why) {
    SCOPED(mapped_file) file = {0};
    if (!map_file(name, &file, why))
        return false;
    bytes rest = file.content;
    if (!check_first_line(&rest, why))
        return FAIL_IN(why, "%s", name);
    bytes body = {file.content.data, file.content.size - 4};
    uint32_t crc = 0;
    for (size_t i = 4; i--;)
        crc = crc << 8 | body.data[body.size + i];
    if (crc != checksum_crc32(body))
        return FAIL_INPUT(why, "%s: it is cut short or damaged; make it again with --force", name);
    return climate_parse(c, body, why) || FAIL_IN(why, "%s", name);
}
