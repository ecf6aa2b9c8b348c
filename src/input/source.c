/* Lists of sources, and getting at their bytes. */
#include "input/source.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "formats/archive.h"
#include "formats/cdf/reader.h"
#include "missions/catalogue.h"

void source_list_free(source_list *list) {
    for (size_t i = 0; i < list->count; i++)
        release(list->items[i].path);
    release(list->items);
    *list = (source_list){0};
}

bool source_list_add(source_list *list, source s, failure *why) {
    if ((s.path = text_duplicate(s.path, why)) && LIST_ADD(list, s, why))
        return true;
    release(s.path);
    return false;
}

static int compare_sources(const void *first, const void *second) {
    const source *a = first, *b = second;
    /* Names before folders, so that a day does not depend on where its files lie. */
    int order[] = {compare_satellite_days(day_of_source(a), day_of_source(b)),
                   compare_products(a->name.kind, b->name.kind),
                   compare_product_rank(&b->name, &a->name),
                   strcmp(path_name(a->path), path_name(b->path)),
                   strcmp(a->path, b->path),
                   COMPARE(a->member, b->member)};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        if (order[i])
            return order[i];
    return 0;
}

void source_list_sort(source_list *list) { LIST_SORT(list, compare_sources); }

struct holder {
    mapped_file file;
    buffer extracted;
};

void source_bytes_free(source_bytes *b) {
    if (b->holder) {
        mapped_file_free(&b->holder->file);
        buffer_free(&b->holder->extracted);
    }
    release_at(&b->holder);
}

bool source_open(const char *file, int member, source_bytes *out, failure *why) {
    if (!(out->holder = allocate_zeroed(1, sizeof *out->holder, why)))
        return false;
    if (member < 0) {
        text_copy(out->name, sizeof out->name, path_name(file));
        bool ok = map_file(file, &out->holder->file, why);
        out->content = out->holder->file.content;
        return ok;
    }
    SCOPED(archive) zip = {0};
    archive_member about;
    if (!archive_open(&zip, file, why) || !archive_describe(&zip, (size_t)member, &about, why) ||
        !archive_extract(&zip, (size_t)member, &out->holder->extracted, why))
        return FAIL_IN(why, "%s", file);
    text_copy(out->name, sizeof out->name, about.name);
    out->content = buffer_bytes(&out->holder->extracted);
    return true;
}

bool has_data_ending(const char *name) {
    return name[0] != '.' &&
           (text_ends_ignoring_case(name, ".cdf") || text_ends_ignoring_case(name, ".dbl") ||
            text_ends_ignoring_case(name, ".csv"));
}

bool find_data_member(const char *file, int *member, failure *why) {
    SCOPED(mapped_file) mapped = {0};
    SCOPED(archive) zip = {0};
    *member = -1;
    if (!map_file(file, &mapped, why))
        return false;
    if (!looks_like_zip(mapped.content))
        return true;
    if (!archive_open(&zip, file, why))
        return FAIL_IN(why, "%s", file);
    for (size_t i = 0; i < zip.member_count; i++) {
        archive_member about;
        if (!archive_describe(&zip, i, &about, why))
            return FAIL_IN(why, "%s", file);
        *member = (int)i;
        if (has_data_ending(about.name))
            return true;
    }
    return FAIL_INPUT(why, "%s: the ZIP file holds no CDF, DBL or CSV file", file);
}

bool source_checksum(const source *s, uint32_t *crc32, failure *why) {
    if (s->member < 0) {
        SCOPED(mapped_file) file = {0};
        if (!map_file(s->path, &file, why))
            return false;
        *crc32 = checksum_crc32(file.content);
        return true;
    }
    SCOPED(archive) zip = {0};
    archive_member about;
    if (!archive_open(&zip, s->path, why) ||
        !archive_describe(&zip, (size_t)s->member, &about, why))
        return FAIL_IN(why, "%s", s->path);
    *crc32 = about.crc32;
    return true;
}

/* NULL unless it is in a product's own format. */
static const product *product_of_format(bytes content) {
    for (size_t i = 0; product_at(i); i++)
        if (product_at(i)->reader && product_at(i)->reader->recognises(content))
            return product_at(i);
    return NULL;
}

bool looks_like_data(bytes content) {
    return looks_like_cdf(content) || product_of_format(content) || looks_like_vires_csv(content);
}

static bool read_own_format(const product *p, bytes content, reading *out, failure *why) {
    records *r = &out->all;
    *out = (reading){.all = {.product = p, .from = p->baselines}};
    if (!p->reader->read(content, r, why))
        return false;
    records_round_times(r);
    for (size_t i = 0; i < r->columns.count; i++)
        tidy_values(r->columns.items[i].of, r->columns.items[i].values, r->count);
    return true;
}

bool read_content(bytes content, const read_request *request, reading *out, failure *why) {
    const product *with_own_format = product_of_format(content);
    if (with_own_format)
        return read_own_format(with_own_format, content, out, why);
    return !looks_like_cdf(content) && looks_like_vires_csv(content)
               ? read_csv(content, request, out, why)
               : read_cdf(content, request, out, why);
}
