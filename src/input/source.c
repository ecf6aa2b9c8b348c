/* Lists of sources, and getting at their bytes. */
#include "input/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "missions/catalogue.h"

void source_list_free(source_list *list) {
    for (size_t i = 0; i < list->count; i++)
        release(list->items[i].path);
    release(list->items);
    *list = (source_list){0};
}

bool source_list_add(source_list *list, source s, failure *why) {
    s.path = text_duplicate(s.path, why);
    if (s.path && LIST_ADD(list, s, why))
        return true;
    release(s.path);
    return false;
}

static int compare_members(const source *a, const source *b) {
    int order = COMPARE(a->member, b->member);
    for (size_t i = 0; i < COUNT_OF(a->inner_members) && order == 0; i++)
        order = COMPARE(a->inner_members[i], b->inner_members[i]);
    return order;
}

bool same_data(const source *a, const source *b) {
    return compare_members(a, b) == 0 && text_same(a->path, b->path);
}

static int compare_sources(const void *first, const void *second) {
    const source *a = first, *b = second;
    int by_day = compare_satellite_days(day_of_source(a), day_of_source(b));
    if (by_day)
        return by_day;
    /* Names before folders, so that a day does not depend on where its files lie. */
    int order[] = {compare_products(a->name.kind, b->name.kind),
                   COMPARE(a->is_companion, b->is_companion),
                   COMPARE(a->is_fringe, b->is_fringe),
                   compare_product_rank(&b->name, &a->name),
                   strcmp(path_name(a->path), path_name(b->path)),
                   strcmp(a->path, b->path),
                   compare_members(a, b)};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (order[i])
            return order[i];
    return 0;
}

void source_list_sort(source_list *list) { LIST_SORT(list, compare_sources); }

bool opened_file_open(opened_file *opened, const char *file, failure *why) {
    uint8_t block[TAR_BLOCK_SIZE];
    bytes start = {block, 0};
    packed_bytes stored = {.file = &opened->file};
    if (!input_file_open(&opened->file, file, why) ||
        !packed_read(stored, 0, block, sizeof block, &start.size, why))
        return false;
    return !looks_like_container(start) ||
           container_open(&opened->box, stored, path_name(file), why) || FAIL_IN(why, "%s", file);
}

void opened_file_free(opened_file *opened) {
    container_free(&opened->box);
    input_file_free(&opened->file);
}

void source_bytes_free(source_bytes *b) {
    loaded_file_free(&b->file);
    buffer_free(&b->extracted);
    b->content = (bytes){0};
}

/* Takes the source's member of that container. `depth` counts those that hold more than one. */
static bool take_member(const source *s, container *box, size_t *depth, source_bytes *out,
                        failure *why) {
    int index = 0;
    if (!container_holds_one(box)) {
        if (*depth == DEEPEST_NESTING)
            return FAIL_INPUT(why, "its containers are nested too deeply; unpack it first");
        index = *depth == 0 ? s->member : s->inner_members[*depth - 1];
        ++*depth;
    }
    container_member about;
    if (!container_extract(box, (size_t)MAX(index, 0), &out->extracted, why) ||
        !container_describe(box, (size_t)MAX(index, 0), &about, why))
        return false;
    text_copy(out->name, sizeof out->name, about.name);
    out->content = buffer_bytes(&out->extracted);
    out->is_checked = about.has_crc32;
    return true;
}

static bool unpack(const source *s, container *outermost, source_bytes *out, failure *why) {
    size_t depth = 0;
    if (!take_member(s, outermost, &depth, out, why))
        return false;
    for (int layers = 1; looks_like_container(out->content); layers++) {
        SCOPED(source_bytes) outer = *out;
        SCOPED(container) box = {0};
        *out = (source_bytes){0};
        if (layers == 2 * DEEPEST_NESTING)
            return FAIL_INPUT(why, "its containers are nested too deeply; unpack it first");
        if (!container_open(&box, (packed_bytes){.memory = outer.content}, outer.name, why) ||
            !take_member(s, &box, &depth, out, why))
            return false;
    }
    return true;
}

bool source_read_lazily(const source *s, opened_file *opened, source_bytes *out, failure *why) {
    if (opened->box.kind != CONTAINER_NONE)
        return unpack(s, &opened->box, out, why) || FAIL_IN(why, "%s", s->path);
    text_copy(out->name, sizeof out->name, path_name(s->path));
    bool ok = load_file_lazily(s->path, &out->file, why);
    out->content = out->file.content;
    return ok;
}

bool source_read(const source *s, source_bytes *out, failure *why) {
    SCOPED(opened_file) opened = {0};
    return opened_file_open(&opened, s->path, why) && source_read_lazily(s, &opened, out, why) &&
           loaded_file_fetch(&out->file, 0, out->content.size, why);
}

bool has_data_ending(const char *name) {
    return name[0] != '.' &&
           (text_ends_ignoring_case(name, ".cdf") || text_ends_ignoring_case(name, ".dbl") ||
            text_ends_ignoring_case(name, ".csv"));
}

bool find_data_member(const char *file, int *member, failure *why) {
    SCOPED(opened_file) opened = {0};
    *member = -1;
    if (!opened_file_open(&opened, file, why))
        return false;
    if (opened.box.kind == CONTAINER_NONE || container_holds_one(&opened.box))
        return true;
    for (*member = 0;; ++*member) {
        container_member about;
        if (!container_describe(&opened.box, (size_t)*member, &about, why))
            return FAIL_IN(why, "%s", file);
        if (!about.name)
            return FAIL_INPUT(why, "%s: the ZIP file holds no CDF, DBL or CSV file", file);
        if (has_data_ending(about.name))
            return true;
    }
}

static bool add_to_checksum(void *crc32, bytes piece, failure *why) {
    (void)why;
    *(uint32_t *)crc32 = continue_crc32(*(uint32_t *)crc32, piece);
    return true;
}

/* The survey leaves a checksum with all that it has had to unpack. */
bool source_checksum(const source *s, uint32_t *crc32, failure *why) {
    SCOPED(opened_file) opened = {0};
    SCOPED(source_bytes) data = {0};
    container_member about;
    *crc32 = s->has_checksum ? s->crc32 : 0;
    if (s->has_checksum)
        return true;
    if (!opened_file_open(&opened, s->path, why))
        return false;
    if (opened.box.kind == CONTAINER_NONE)
        return read_file_in_pieces(s->path, add_to_checksum, crc32, why);
    if (opened.box.kind == CONTAINER_ZIP) {
        if (!container_describe(&opened.box, (size_t)MAX(s->member, 0), &about, why))
            return FAIL_IN(why, "%s", s->path);
        *crc32 = about.crc32;
        return true;
    }
    if (!source_read_lazily(s, &opened, &data, why))
        return false;
    *crc32 = checksum_crc32(data.content);
    return true;
}
