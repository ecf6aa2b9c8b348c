/* The layout: the two header records, each variable's data, then all descriptions. The header is
 * written again at the end, when its links are known. */
#include "formats/cdf/writer.h"

#include <string.h>

#include "base/inflate.h"
#include "base/text.h"

enum { GZIP_LEVEL = 1, HEADER_RECORD_SIZE = 312, LAST_LEAP_SECOND = 20170101 };

/* Records being put together, and where in the file they will start. */
typedef struct {
    buffer data;
    uint64_t base;
    size_t record_start;
} draft;

static void draft_free(draft *d) { buffer_free(&d->data); }

static void store(char *at, uint64_t value, size_t size) {
    for (size_t i = 0; i < size; i++)
        at[i] = (char)(value >> 8 * (size - 1 - i));
}

static void put(draft *d, uint64_t value, size_t size) {
    char field[8];
    store(field, value, size);
    buffer_add(&d->data, field, size);
}

static void put_offset(draft *d, uint64_t value) { put(d, value, 8); }

static void put_list(draft *d, const int64_t *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        put(d, (uint64_t)values[i], 4);
}
#define PUT_INTS(d, ...)                                                                           \
    put_list(d, (const int64_t[]){__VA_ARGS__}, COUNT_OF(((const int64_t[]){__VA_ARGS__})))

static void put_name(draft *d, const char *name) {
    char field[CDF_NAME_SIZE] = {0};
    text_copy(field, sizeof field, name);
    buffer_add(&d->data, field, sizeof field);
}

/* Returns the record's place in the file. */
static uint64_t begin_record(draft *d, cdf_record_type type) {
    d->record_start = d->data.size;
    put_offset(d, 0);
    PUT_INTS(d, type);
    return d->base + d->record_start;
}

static void end_record(draft *d) {
    if (!d->data.failed)
        store(d->data.data + d->record_start, d->data.size - d->record_start, 8);
}

/* A record whose first field links to the next of its list. */
static void begin_linked(draft *d, cdf_record_type type) {
    begin_record(d, type);
    put_offset(d, 0);
}

/* Points the link at `*link` (a place in the draft, or 0 for `head`) to the record just begun. */
static void link_record(draft *d, size_t *link, uint64_t *head) {
    if (!*link)
        *head = d->base + d->record_start;
    else if (!d->data.failed)
        store(d->data.data + *link, d->base + d->record_start, 8);
    *link = d->record_start + 12;
}

typedef struct {
    uint64_t variables_at, attributes_at, end;
    int64_t attribute_count;
} directory;

static void put_header(const cdf_writer *w, draft *d, directory dir) {
    PUT_INTS(d, CDF_MAGIC_V3, CDF_MAGIC_PLAIN);
    begin_record(d, RECORD_CDR);
    put_offset(d, 8 + HEADER_RECORD_SIZE);
    PUT_INTS(d, 3, 8, w->big_endian ? CDF_ENCODING_NETWORK : CDF_ENCODING_PC,
             CDF_FLAG_ROW_MAJOR | CDF_FLAG_SINGLE_FILE, 0, 0, 0, 2, -1);
    put_name(d, "\nCommon Data Format (CDF)\n");
    end_record(d);
    begin_record(d, RECORD_GDR);
    put_offset(d, 0);
    put_offset(d, dir.variables_at);
    put_offset(d, dir.attributes_at);
    put_offset(d, dir.end);
    PUT_INTS(d, 0, dir.attribute_count, -1, 0, (int64_t)w->variables.count);
    put_offset(d, 0);
    PUT_INTS(d, 0, LAST_LEAP_SECOND, -1);
    end_record(d);
}

bool cdf_create(cdf_writer *w, const char *name, bool big_endian, failure *why) {
    w->big_endian = big_endian;
    SCOPED(draft) d = {0};
    put_header(w, &d, (directory){0});
    return output_open(&w->out, name, why) && output_drain(&w->out, &d.data, why);
}

static void to_file_order(const cdf_writer *w, cdf_type type, void *values, size_t size) {
    if (w->big_endian != HOST_IS_BIG_ENDIAN)
        cdf_swap_bytes(values, size, cdf_describe_type(type)->part_size);
}

bool cdf_add_variable(cdf_writer *w, const char *name, cdf_type type, size_t width, size_t records,
                      void *values, failure *why) {
    size_t size = records * width * cdf_describe_type(type)->size;
    to_file_order(w, type, values, size);
    SCOPED(buffer) packed = {0};
    if (!deflate_into(STREAM_GZIP, GZIP_LEVEL, (bytes){values, size}, &packed, why))
        return false;
    SCOPED(draft) d = {.base = w->out.size};
    uint64_t block_at = begin_record(&d, packed.size < size ? RECORD_CVVR : RECORD_VVR);
    if (packed.size < size) {
        PUT_INTS(&d, 0);
        put_offset(&d, packed.size);
        buffer_add(&d.data, packed.data, packed.size);
    } else {
        buffer_add(&d.data, values, size);
    }
    end_record(&d);
    written_variable v = {name, type, width, records, begin_record(&d, RECORD_VXR), 0};
    put_offset(&d, 0);
    PUT_INTS(&d, 1, 1, 0, (int64_t)records - 1);
    put_offset(&d, block_at);
    end_record(&d);
    v.compression_at = begin_record(&d, RECORD_CPR);
    PUT_INTS(&d, CDF_GZIP, 0, 1, GZIP_LEVEL);
    end_record(&d);
    return output_drain(&w->out, &d.data, why) && LIST_ADD(&w->variables, v, why);
}

static void add_entry(cdf_writer *w, const char *name, cdf_type type, bytes value) {
    written_entry entry = {name, (int)w->variables.count - 1, type, w->values.size, value.size};
    buffer_add(&w->values, value.data, value.size);
    if (w->values.failed || !LIST_ADD(&w->entries, entry, NULL))
        w->values.failed = true;
    else
        to_file_order(w, type, w->values.data + entry.value_at, value.size);
}

void cdf_add_text(cdf_writer *w, const char *name, const char *text) {
    text = *text ? text : " "; /* the format has no empty string */
    add_entry(w, name, CDF_CHAR, (bytes){(const uint8_t *)text, strlen(text)});
}

void cdf_add_value(cdf_writer *w, const char *name, cdf_type type, const void *value) {
    add_entry(w, name, type, (bytes){value, cdf_describe_type(type)->size});
}

static void put_variables(const cdf_writer *w, draft *d, directory *dir) {
    size_t link = 0;
    for (size_t i = 0; i < w->variables.count; i++) {
        const written_variable *v = &w->variables.items[i];
        begin_linked(d, RECORD_Z_VDR);
        link_record(d, &link, &dir->variables_at);
        PUT_INTS(d, v->type, (int64_t)v->records - 1);
        put_offset(d, v->index_at);
        put_offset(d, v->index_at);
        PUT_INTS(d, CDF_FLAG_VARIES | CDF_FLAG_COMPRESSED, CDF_DENSE, 0, -1, -1, 1, (int64_t)i);
        put_offset(d, v->compression_at);
        PUT_INTS(d, (int64_t)v->records);
        put_name(d, v->name);
        if (v->width > 1)
            PUT_INTS(d, 1, (int64_t)v->width, -1);
        else
            PUT_INTS(d, 0);
        end_record(d);
    }
}

typedef struct {
    uint64_t head;
    int64_t count, highest;
} entry_list;

/* All entries that share the name of entry `first`. */
static entry_list put_entries(const cdf_writer *w, draft *d, size_t first, int64_t attribute) {
    entry_list list = {0, 0, -1};
    size_t link = 0;
    for (size_t i = first; i < w->entries.count; i++) {
        const written_entry *e = &w->entries.items[i];
        if (!text_same(e->name, w->entries.items[first].name))
            continue;
        list.highest = e->variable < 0 ? list.count : e->variable;
        list.count++;
        begin_linked(d, e->variable < 0 ? RECORD_GR_EDR : RECORD_Z_EDR);
        link_record(d, &link, &list.head);
        PUT_INTS(d, attribute, e->type, list.highest,
                 (int64_t)(e->size / cdf_describe_type(e->type)->size), e->type == CDF_CHAR, 0, 0,
                 -1, -1);
        buffer_add(&d->data, w->values.data + e->value_at, e->size);
        end_record(d);
    }
    return list;
}

static bool is_first_of_its_name(const cdf_writer *w, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (text_same(w->entries.items[i].name, w->entries.items[index].name))
            return false;
    return true;
}

static void put_attributes(const cdf_writer *w, draft *d, directory *dir) {
    size_t link = 0;
    for (size_t i = 0; i < w->entries.count; i++) {
        if (!is_first_of_its_name(w, i))
            continue;
        bool global = w->entries.items[i].variable < 0;
        entry_list none = {0, 0, -1}, list = put_entries(w, d, i, dir->attribute_count);
        entry_list gr = global ? list : none, z = global ? none : list;
        begin_linked(d, RECORD_ADR);
        link_record(d, &link, &dir->attributes_at);
        put_offset(d, gr.head);
        PUT_INTS(d, global ? 1 : 2, dir->attribute_count, gr.count, gr.highest, 0);
        put_offset(d, z.head);
        PUT_INTS(d, z.count, z.highest, -1);
        put_name(d, w->entries.items[i].name);
        end_record(d);
        dir->attribute_count++;
    }
}

bool cdf_finish(cdf_writer *w, failure *why) {
    if (!buffer_ok(&w->values, why))
        return false;
    SCOPED(draft) descriptions = {.base = w->out.size};
    SCOPED(draft) header = {0};
    directory dir = {0};
    put_variables(w, &descriptions, &dir);
    put_attributes(w, &descriptions, &dir);
    dir.end = descriptions.base + descriptions.data.size;
    put_header(w, &header, dir);
    return output_drain(&w->out, &descriptions.data, why) && buffer_ok(&header.data, why) &&
           output_overwrite_start(&w->out, buffer_bytes(&header.data), why) &&
           output_commit(&w->out, why);
}

void cdf_writer_free(cdf_writer *w) {
    output_free(&w->out);
    release_at(&w->variables.items);
    release_at(&w->entries.items);
    buffer_free(&w->values);
}
