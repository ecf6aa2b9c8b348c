/* The file is the line "ionturb climatology shard 2", the ledger as one line of JSON, the
 * histograms (see histogram_save), and the CRC-32 of all that, low byte first.
 *
 * Format 2: a line of JSON lists the subjects, as [name, threshold]. For each of them, each grid
 * and each group, the cells that have values follow, each led by the varint of its distance from
 * the cell before it (the first: from -1). A zero ends them.
 *
 * Format 1 has MOST_CELLS histograms for each group, usual grid and quantity of the settings. */
#include "store/shard.h"

#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "index/varint.h"

#define MAGIC "ionturb climatology shard "
enum { CHECKSUM_SIZE = 4, PIECE_SIZE = 200000 };

/* ---- Saving ---- */

typedef struct {
    output out;
    buffer pending;
    uint32_t crc;
} shard_writer;

static void shard_writer_free(shard_writer *w) {
    output_free(&w->out);
    buffer_free(&w->pending);
}

static bool drain(shard_writer *w, failure *why) {
    w->crc = continue_crc32(w->crc, buffer_bytes(&w->pending));
    return output_drain(&w->out, &w->pending, why);
}

static void put_head(const climate *c, buffer *out) {
    JSON *subjects = json_array();
    for (size_t i = 0; i < c->tallies.count; i++)
        json_array_append_new(subjects, json_pack("[so]", c->tallies.items[i].of.q.name.text,
                                                  json_from_number(c->tallies.items[i].threshold)));
    out->failed |= json_array_size(subjects) != c->tallies.count;
    buffer_printf(out, MAGIC "%d\n", SHARD_FORMAT_VERSION);
    json_print(c->ledger, false, out);
    buffer_add_text(out, "\n");
    json_print(subjects, false, out);
    buffer_add_text(out, "\n");
}

static bool put_cells(shard_writer *w, const histogram_map *cells, failure *why) {
    const histogram *h = NULL;
    uint32_t passed = 0;
    for (uint32_t cell = 0; (h = next_histogram(cells, &cell)); passed = ++cell) {
        put_varint(&w->pending, cell + 1 - passed);
        histogram_save(h, &w->pending);
        if (w->pending.size > PIECE_SIZE && !drain(w, why))
            return false;
    }
    put_varint(&w->pending, 0);
    return true;
}

bool climate_save(const climate *c, const char *name, failure *why) {
    SCOPED(shard_writer) w = {0};
    if (!output_open(&w.out, name, why))
        return false;
    put_head(c, &w.pending);
    for (size_t i = 0; i < c->tallies.count; i++)
        for (size_t g = 0; g < c->grid_count; g++)
            for (size_t group = 0; group < c->groups; group++)
                if (!put_cells(&w, &c->tallies.items[i].cells[g][group], why))
                    return false;
    if (!drain(&w, why))
        return false;
    uint8_t tail[CHECKSUM_SIZE];
    for (size_t i = 0; i < CHECKSUM_SIZE; i++)
        tail[i] = (uint8_t)(w.crc >> 8 * i);
    /* Days of work are in this file, so it must also survive a power cut. */
    return output_write(&w.out, (bytes){tail, sizeof tail}, why) && output_sync(&w.out, why) &&
           output_commit(&w.out, why);
}

/* ---- Loading ---- */

static bytes take_line(bytes *rest) {
    const uint8_t *end = memchr(rest->data, '\n', rest->size);
    bytes line = {rest->data, end ? (size_t)(end - rest->data) + 1 : 0};
    *rest = (bytes){rest->data + line.size, rest->size - line.size};
    return line;
}

static bool take_version(bytes *content, int *version, failure *why) {
    char line[64];
    bytes first = take_line(content);
    text_format(line, sizeof line, "%.*s", (int)MIN(first.size, sizeof line),
                (const char *)first.data);
    if (!text_starts(line, MAGIC) ||
        !text_to_int(text_trim(line + strlen(MAGIC)), 1, 9999, version))
        return FAIL_INPUT(why, "not a climatology shard");
    return *version <= SHARD_FORMAT_VERSION ||
           FAIL_INPUT(why, "its format version %d needs a newer ionturb", *version);
}

static bool take_histogram(bytes *content, const axis_pair *g, uint64_t cell, histogram_map *cells,
                           failure *why) {
    SCOPED(histogram) found = {0};
    if (!histogram_load(&found, content, why))
        return false;
    if (!found.count)
        return true;
    if (cell >= cells_of_grid(g))
        return FAIL_INPUT(why, "it has a bin outside its grid");
    histogram *h = histogram_of_cell(cells, (uint32_t)cell, why);
    if (h) {
        *h = found;
        found = (histogram){0};
    }
    return h;
}

static bool take_format_1(climate *c, bytes *content, failure *why) {
    for (size_t group = 0; group < c->groups; group++)
        for (size_t g = 0; g < GRID_COUNT; g++)
            for (size_t i = 0; i < c->tallies.count; i++)
                for (uint32_t cell = 0; cell < MOST_CELLS; cell++)
                    if (!take_histogram(content, &c->grids[g], cell,
                                        &c->tallies.items[i].cells[g][group], why))
                        return false;
    return true;
}

static bool take_cells(bytes *content, const axis_pair *g, histogram_map *cells, failure *why) {
    uint64_t distance = 0;
    for (uint64_t passed = 0; take_varint(content, &distance); passed += distance) {
        if (!distance)
            return true;
        if (distance > cells_of_grid(g))
            return FAIL_INPUT(why, "it has a bin outside its grid");
        if (!take_histogram(content, g, passed + distance - 1, cells, why))
            return false;
    }
    return FAIL_INPUT(why, "it is cut short");
}

static bool take_subjects(climate *c, bytes *content, failure *why) {
    JSON *subjects = json_parse(take_line(content), why);
    if (!subjects)
        return false;
    for (size_t i = 0; i < json_array_size(subjects); i++) {
        const json_t *pair = json_array_get(subjects, i), *threshold = json_array_get(pair, 1);
        if (!climate_tally(c, json_text(json_array_get(pair, 0)),
                           json_is_number(threshold) ? json_number_value(threshold) : NAN, why))
            return false;
    }
    bool agree = json_array_size(subjects) == c->tallies.count;
    for (size_t i = 0; agree && i < c->tallies.count; i++)
        agree = text_same(json_text(json_array_get(json_array_get(subjects, i), 0)),
                          c->tallies.items[i].of.q.name.text);
    return agree || FAIL_INPUT(why, "its quantities are not those of its settings");
}

static bool take_format_2(climate *c, bytes *content, failure *why) {
    if (!take_subjects(c, content, why))
        return false;
    for (size_t i = 0; i < c->tallies.count; i++)
        for (size_t g = 0; g < c->grid_count; g++)
            for (size_t group = 0; group < c->groups; group++)
                if (!take_cells(content, &c->grids[g], &c->tallies.items[i].cells[g][group], why))
                    return false;
    return true;
}

bool climate_parse(climate *c, bytes content, failure *why) {
    int version = 0;
    if (!take_version(&content, &version, why))
        return false;
    JSON *ledger = json_parse(take_line(&content), why);
    if (!ledger || !ledger_accept(ledger, version, why) ||
        !climate_start(c, json_incref(ledger), why) ||
        !(version == 1 ? take_format_1 : take_format_2)(c, &content, why))
        return false;
    return !content.size || FAIL_INPUT(why, "it goes on past its last bin");
}

bool climate_load(climate *c, const char *name, failure *why) {
    SCOPED(loaded_file) file = {0};
    int version = 0;
    if (!load_file(name, &file, why))
        return false;
    bytes rest = file.content;
    if (!take_version(&rest, &version, why))
        return FAIL_IN(why, "%s", name);
    bytes body = {file.content.data, file.content.size - CHECKSUM_SIZE};
    uint32_t crc = 0;
    for (size_t i = 0; i < CHECKSUM_SIZE; i++)
        crc |= (uint32_t)body.data[body.size + i] << 8 * i;
    if (crc != checksum_crc32(body))
        return FAIL_INPUT(why, "%s: it is cut short or damaged; make it again with --force", name);
    return climate_parse(c, body, why) || FAIL_IN(why, "%s", name);
}
