/* The layout: the two header records, each variable's data, then all descriptions. The header is
 * written again at the end, when its links are known. The fields are named
 * as in NASA's CDF Internal Format Description. */
#include "formats/cdf/writer.h"

#include <string.h>

#include "base/inflate.h"
#include "base/text.h"
#include "formats/packing.h"

enum { GZIP_LEVEL = 1, HEADER_RECORD_SIZE = 312, LAST_LEAP_SECOND = 20170101 };
enum { VERSION = 3, RELEASE = 8, INCREMENT = 0, LIBRARY_IDENTIFIER = 2 };
enum {
    MAGIC_SIZE = 8,
    RECORD_HEAD_SIZE = 12,
    NO_RECORD = -1,
    NO_ENTRY = -1,
    DIMENSION_VARIES = -1
};
enum { SCOPE_GLOBAL = 1, SCOPE_VARIABLE = 2 };
/* Fields that are reserved for future use must hold one of these. */
enum { RESERVED_ZERO = 0, RESERVED_ONES = -1 };
/* Measured doubles shrink by a tenth, which is not worth the time. */
#define WORTHWHILE_SHARE 0.8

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

static void put_int(draft *d, int64_t value) { put(d, (uint64_t)value, 4); }

static void put_name(draft *d, const char *name) {
    char field[CDF_NAME_SIZE] = {0};
    text_copy(field, sizeof field, name);
    buffer_add(&d->data, field, sizeof field);
}

/* Returns the record's place in the file. */
static uint64_t begin_record(draft *d, cdf_record_type type) {
    d->record_start = d->data.size;
    put_offset(d, 0);
    put_int(d, type);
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
    *link = d->record_start + RECORD_HEAD_SIZE;
}

typedef struct {
    uint64_t variables_at, attributes_at, end;
    int64_t attribute_count;
} directory;

static void put_header(const cdf_writer *w, draft *d, directory dir) {
    put_int(d, CDF_MAGIC_V3);
    put_int(d, CDF_MAGIC_PLAIN);

    begin_record(d, RECORD_CDR);
    put_offset(d, MAGIC_SIZE + HEADER_RECORD_SIZE); /* GDRoffset */
    put_int(d, VERSION);
    put_int(d, RELEASE);
    put_int(d, w->big_endian ? CDF_ENCODING_NETWORK : CDF_ENCODING_PC);
    put_int(d, CDF_FLAG_ROW_MAJOR | CDF_FLAG_SINGLE_FILE);
    put_int(d, RESERVED_ZERO);
    put_int(d, RESERVED_ZERO);
    put_int(d, INCREMENT);
    put_int(d, LIBRARY_IDENTIFIER);
    put_int(d, RESERVED_ONES);
    put_name(d, "\nCommon Data Format (CDF)\n"); /* Copyright */
    end_record(d);

    begin_record(d, RECORD_GDR);
    put_offset(d, 0);                        /* rVDRhead */
    put_offset(d, dir.variables_at);         /* zVDRhead */
    put_offset(d, dir.attributes_at);        /* ADRhead */
    put_offset(d, dir.end);                  /* eof */
    put_int(d, 0);                           /* NrVars */
    put_int(d, dir.attribute_count);         /* NumAttr */
    put_int(d, NO_RECORD);                   /* rMaxRec */
    put_int(d, 0);                           /* rNumDims */
    put_int(d, (int64_t)w->variables.count); /* NzVars */
    put_offset(d, 0);                        /* UIRhead */
    put_int(d, RESERVED_ZERO);
    put_int(d, LAST_LEAP_SECOND);
    put_int(d, RESERVED_ONES);
    end_record(d);
}

bool cdf_create(cdf_writer *w, const char *name, bool big_endian, failure *why) {
    w->big_endian = big_endian;
    SCOPED(draft) d = {0};
    put_header(w, &d, (directory){0});
    return output_open(&w->out, name, why) && output_drain(&w->out, &d.data, why);
}

static void to_file_order(bool big_endian, cdf_type type, void *values, size_t size) {
    if (big_endian != HOST_IS_BIG_ENDIAN)
        cdf_swap_bytes(values, size, cdf_describe_type(type)->part_size);
}

static bool put_compressed_values(draft *d, bytes values, failure *why) {
    begin_record(d, RECORD_CVVR);
    put_int(d, RESERVED_ZERO);
    put_offset(d, 0); /* cSize, which is known below */
    size_t start = d->data.size;
    if (!deflate_into(STREAM_GZIP, GZIP_LEVEL, values, &d->data, why))
        return false;
    store(d->data.data + start - 8, d->data.size - start, 8);
    end_record(d);
    return true;
}

bool cdf_pack_block(bool big_endian, cdf_type type, void *values, size_t count, buffer *block,
                    failure *why) {
    bytes all = {values, count * cdf_describe_type(type)->size};
    to_file_order(big_endian, type, values, all.size);
    draft d = {*block};
    bool compress = is_worth_deflating(all, WORTHWHILE_SHARE);
    bool ok = !compress || put_compressed_values(&d, all, why);
    if (!compress || d.data.size >= all.size) {
        buffer_clear(&d.data);
        begin_record(&d, RECORD_VVR);
        buffer_add(&d.data, all.data, all.size);
        end_record(&d);
    }
    *block = d.data;
    return ok && buffer_ok(block, why);
}

bool cdf_add_block(cdf_writer *w, const char *name, cdf_type type, size_t width, size_t records,
                   bytes block, failure *why) {
    uint64_t block_at = w->out.size;
    SCOPED(draft) d = {.base = block_at + block.size};
    written_variable v = {name, type, width, records};

    v.index_at = begin_record(&d, RECORD_VXR);
    put_offset(&d, 0);                 /* VXRnext */
    put_int(&d, 1);                    /* Nentries */
    put_int(&d, 1);                    /* NusedEntries */
    put_int(&d, 0);                    /* First */
    put_int(&d, (int64_t)records - 1); /* Last */
    put_offset(&d, block_at);
    end_record(&d);

    v.compression_at = begin_record(&d, RECORD_CPR);
    put_int(&d, CDF_GZIP);
    put_int(&d, RESERVED_ZERO);
    put_int(&d, 1); /* pCount */
    put_int(&d, GZIP_LEVEL);
    end_record(&d);
    return output_write(&w->out, block, why) && output_drain(&w->out, &d.data, why) &&
           LIST_ADD(&w->variables, v, why);
}

bool cdf_add_variable(cdf_writer *w, const char *name, cdf_type type, size_t width, size_t records,
                      void *values, failure *why) {
    SCOPED(buffer) block = {0};
    return cdf_pack_block(w->big_endian, type, values, records * width, &block, why) &&
           cdf_add_block(w, name, type, width, records, buffer_bytes(&block), why);
}

static void add_entry(cdf_writer *w, const char *name, cdf_type type, bytes value) {
    written_entry entry = {name, (int)w->variables.count - 1, type, w->values.size, value.size};
    buffer_add(&w->values, value.data, value.size);
    if (w->values.failed || !LIST_ADD(&w->entries, entry, NULL))
        w->values.failed = true;
    else
        to_file_order(w->big_endian, type, w->values.data + entry.value_at, value.size);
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
        put_int(d, v->type);
        put_int(d, (int64_t)v->records - 1); /* MaxRec */
        put_offset(d, v->index_at);          /* VXRhead */
        put_offset(d, v->index_at);          /* VXRtail */
        put_int(d, CDF_FLAG_VARIES | CDF_FLAG_COMPRESSED);
        put_int(d, CDF_DENSE); /* SRecords */
        put_int(d, RESERVED_ZERO);
        put_int(d, RESERVED_ONES);
        put_int(d, RESERVED_ONES);
        put_int(d, 1);          /* NumElems */
        put_int(d, (int64_t)i); /* Num */
        put_offset(d, v->compression_at);
        put_int(d, (int64_t)v->records); /* BlockingFactor */
        put_name(d, v->name);
        put_int(d, v->width > 1); /* zNumDims */
        if (v->width > 1) {
            put_int(d, (int64_t)v->width);
            put_int(d, DIMENSION_VARIES);
        }
        end_record(d);
    }
}

typedef struct {
    uint64_t head;
    int64_t count, highest;
} entry_list;

/* All entries that share the name of entry `first`. */
static entry_list put_entries(const cdf_writer *w, draft *d, size_t first, int64_t attribute) {
    entry_list list = {0, 0, NO_ENTRY};
    size_t link = 0;
    for (size_t i = first; i < w->entries.count; i++) {
        const written_entry *e = &w->entries.items[i];
        if (!text_same(e->name, w->entries.items[first].name))
            continue;
        list.highest = e->variable < 0 ? list.count : e->variable;
        list.count++;
        begin_linked(d, e->variable < 0 ? RECORD_GR_EDR : RECORD_Z_EDR);
        link_record(d, &link, &list.head);
        put_int(d, attribute); /* AttrNum */
        put_int(d, e->type);
        put_int(d, list.highest);                                          /* Num */
        put_int(d, (int64_t)(e->size / cdf_describe_type(e->type)->size)); /* NumElems */
        put_int(d, e->type == CDF_CHAR);                                   /* NumStrings */
        put_int(d, RESERVED_ZERO);
        put_int(d, RESERVED_ZERO);
        put_int(d, RESERVED_ONES);
        put_int(d, RESERVED_ONES);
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
        entry_list none = {0, 0, NO_ENTRY}, list = put_entries(w, d, i, dir->attribute_count);
        entry_list gr = global ? list : none, z = global ? none : list;
        begin_linked(d, RECORD_ADR);
        link_record(d, &link, &dir->attributes_at);
        put_offset(d, gr.head); /* AgrEDRhead */
        put_int(d, global ? SCOPE_GLOBAL : SCOPE_VARIABLE);
        put_int(d, dir->attribute_count); /* Num */
        put_int(d, gr.count);             /* NgrEntries */
        put_int(d, gr.highest);           /* MAXgrEntry */
        put_int(d, RESERVED_ZERO);
        put_offset(d, z.head); /* AzEDRhead */
        put_int(d, z.count);   /* NzEntries */
        put_int(d, z.highest); /* MAXzEntry */
        put_int(d, RESERVED_ONES);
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
