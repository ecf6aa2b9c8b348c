/* A file's structure: its header, and the lists of variables and attributes. Fields are read in
 * the order of NASA's CDF Internal Format Description, chapter 2. */
#include "formats/cdf/reader.h"

#include <string.h>

#include "base/inflate.h"
#include "base/text.h"
#include "formats/cdf/record.h"

enum { MOST_VARIABLES = 10000, MOST_ATTRIBUTES = 10000, MOST_ENTRIES = 200000 };
enum { RESERVED_BYTES_BEFORE_2_5 = 128 };

static uint32_t word_at(const uint8_t *at) {
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

bool looks_like_cdf(bytes start) {
    if (start.size < 4)
        return false;
    uint32_t magic = word_at(start.data);
    return magic == CDF_MAGIC_V3 || magic == CDF_MAGIC_V2_6 || magic == CDF_MAGIC_PLAIN;
}

static bool inflate_whole_file(cdf_file *file, failure *why) {
    record r;
    if (!record_open(file, FIRST_RECORD_AT, RECORD_CCR, &r, why))
        return false;
    int64_t compression_at = record_offset(&r);
    uint64_t size = (uint64_t)record_offset(&r);
    record_skip_int(&r, "rfuA");
    bytes packed = record_rest(&r);
    cdf_compression method = CDF_UNCOMPRESSED;
    if (!record_check(&r, why) || !read_compression(file, compression_at, &method, why) ||
        !check_inflated_size(size, packed.size, why))
        return false;
    file->inflated = allocate(FIRST_RECORD_AT + size, 1, why); /* offsets count the magic words */
    if (!file->inflated)
        return false;
    memcpy(file->inflated, file->content.data, FIRST_RECORD_AT);
    file->content = (bytes){file->inflated, FIRST_RECORD_AT + size};
    file->lazy = NULL;
    return decompress(method, packed, file->inflated + FIRST_RECORD_AT, size, why);
}

typedef enum { IEEE_BIG_ENDIAN, IEEE_LITTLE_ENDIAN, VAX_FLOATING_POINT } number_form;

static bool read_encoding(cdf_file *file, int64_t encoding, failure *why) {
    static const struct {
        int code;
        const char *machine;
        number_form form;
    } ENCODINGS[] = {
        {1, "network", IEEE_BIG_ENDIAN},
        {2, "Sun", IEEE_BIG_ENDIAN},
        {3, "VAX", VAX_FLOATING_POINT},
        {4, "DECstation", IEEE_LITTLE_ENDIAN},
        {5, "SGi", IEEE_BIG_ENDIAN},
        {6, "IBM PC", IEEE_LITTLE_ENDIAN},
        {7, "IBM RS", IEEE_BIG_ENDIAN},
        {9, "PowerPC", IEEE_BIG_ENDIAN},
        {11, "HP", IEEE_BIG_ENDIAN},
        {12, "NeXT", IEEE_BIG_ENDIAN},
        {13, "Alpha OSF1", IEEE_LITTLE_ENDIAN},
        {14, "Alpha VMS d", VAX_FLOATING_POINT},
        {15, "Alpha VMS g", VAX_FLOATING_POINT},
        {16, "Alpha VMS i", IEEE_LITTLE_ENDIAN},
        {17, "ARM little", IEEE_LITTLE_ENDIAN},
        {18, "ARM big", IEEE_BIG_ENDIAN},
        {19, "IA64 VMS i", IEEE_LITTLE_ENDIAN},
        {20, "IA64 VMS d", VAX_FLOATING_POINT},
        {21, "IA64 VMS g", VAX_FLOATING_POINT},
    };
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        if (ENCODINGS[i].code != encoding)
            continue;
        if (ENCODINGS[i].form == VAX_FLOATING_POINT)
            return FAIL_INPUT(why,
                              "VAX floating point (the encoding %s) is not supported; use "
                              "NASA's cdfconvert to change it to network encoding",
                              ENCODINGS[i].machine);
        file->big_endian = ENCODINGS[i].form == IEEE_BIG_ENDIAN;
        return true;
    }
    return FAIL_DAMAGED(why, "unknown encoding");
}

static bool read_header(cdf_file *file, int64_t *directory_at, failure *why) {
    record r;
    if (!record_open(file, FIRST_RECORD_AT, RECORD_CDR, &r, why))
        return false;
    *directory_at = record_offset(&r);
    file->version = (int)record_int(&r);
    file->release = (int)record_int(&r);
    int64_t encoding = record_int(&r), flags = record_int(&r);
    record_skip_int(&r, "rfuA");
    record_skip_int(&r, "rfuB");
    file->increment = (int)record_int(&r);
    file->row_major = flags & CDF_FLAG_ROW_MAJOR;
    if (!record_check(&r, why) || !read_encoding(file, encoding, why))
        return false;
    return (flags & CDF_FLAG_SINGLE_FILE) ||
           FAIL_INPUT(why, "multi-file CDFs are not supported; use NASA's cdfconvert to join it");
}

typedef struct {
    int64_t count, sizes[CDF_MOST_DIMENSIONS];
} shape;

static bool read_shape(record *r, int64_t count, shape *s, failure *why) {
    if (count < 0 || count > CDF_MOST_DIMENSIONS)
        return FAIL_DAMAGED(why, "too many dimensions");
    s->count = count;
    for (int64_t i = 0; i < count; i++)
        s->sizes[i] = record_int(r);
    return record_check(r, why);
}

/* Dimensions that do not vary are not stored. */
static bool apply_shape(record *r, const shape *s, cdf_variable *v, failure *why) {
    v->values_per_record = 1;
    v->record_size = v->elements * v->type->size;
    for (int64_t i = 0; i < s->count; i++) {
        bool varies = record_int(r) != 0;
        if (!varies)
            continue;
        if (s->sizes[i] < 1 || v->record_size > UINT32_MAX / (size_t)s->sizes[i])
            return FAIL_DAMAGED(why, "a dimension is empty or over the limit");
        v->dimensions[v->dimension_count++] = (size_t)s->sizes[i];
        v->values_per_record *= (size_t)s->sizes[i];
        v->record_size *= (size_t)s->sizes[i];
    }
    return true;
}

static bool read_variable(cdf_file *file, record *r, shape s, failure *why) {
    cdf_variable v = {.is_z = r->type == RECORD_Z_VDR};
    v.type = cdf_describe_type(record_int(r));
    int64_t last_record = record_int(r);
    v.index_at = record_offset(r);
    record_skip_offset(r, "VXRtail");
    int64_t flags = record_int(r), sparseness = record_int(r);
    record_skip_int(r, "rfuB");
    record_skip_int(r, "rfuC");
    record_skip_int(r, "rfuF");
    if (file->version == 2 && file->release < 5)
        record_take(r, RESERVED_BYTES_BEFORE_2_5);
    int64_t elements = record_int(r);
    v.number = record_int(r);
    int64_t compression_at = record_offset(r);
    record_skip_int(r, "BlockingFactor");
    bytes name = record_take(r, file->name_size);
    memcpy(v.name, name.data, name.size);
    if (!record_check(r, why) || (v.is_z && !read_shape(r, record_int(r), &s, why)))
        return false;
    bool known_sparseness = sparseness == CDF_DENSE || sparseness == CDF_SPARSE_PADDED ||
                            sparseness == CDF_SPARSE_REPEATED;
    if (!v.type || last_record < -1 || elements < 1 || !known_sparseness ||
        (elements > 1 && v.type->nature != CDF_TEXT))
        return FAIL_DAMAGED(why, "a variable's description makes no sense");
    v.elements = (size_t)elements;
    v.varies = flags & CDF_FLAG_VARIES;
    v.record_count = (size_t)(v.varies ? last_record + 1 : MIN(last_record + 1, 1));
    v.sparseness = (cdf_sparseness)sparseness;
    v.compression_at = flags & CDF_FLAG_COMPRESSED ? compression_at : 0;
    if (!apply_shape(r, &s, &v, why))
        return false;
    if (flags & CDF_FLAG_HAS_PAD)
        v.pad = record_take(r, v.elements * v.type->size).data;
    return record_check(r, why) && LIST_ADD(&file->variables, v, why);
}

/* Walks a linked list of records whose length is known, which also catches loops. */
typedef struct {
    int64_t next, left;
    cdf_record_type type;
    bool broken;
} chain;

static bool chain_next(const cdf_file *file, chain *c, record *r, failure *why) {
    if (c->left <= 0) {
        c->broken = c->left < 0 || c->next > 0;
        return c->broken ? FAIL_DAMAGED(why, "its records form a loop, or are miscounted") : false;
    }
    c->broken = !record_open(file, c->next, c->type, r, why);
    if (!c->broken)
        c->next = record_offset(r);
    c->left--;
    return !c->broken;
}

static bool read_variables(cdf_file *file, chain c, const shape *r_shape, failure *why) {
    if (c.left > MOST_VARIABLES)
        return FAIL_INPUT(why, "it claims more than the limit of %d variables", MOST_VARIABLES);
    for (record r; chain_next(file, &c, &r, why);)
        if (!read_variable(file, &r, *r_shape, why))
            return false;
    return !c.broken;
}

static bool read_entries(cdf_file *file, chain c, cdf_entry entry, failure *why) {
    if (c.left > MOST_ENTRIES - (int64_t)file->entries.count)
        return FAIL_INPUT(why, "it claims more than the limit of %d attributes", MOST_ENTRIES);
    entry.of_z = c.type == RECORD_Z_EDR;
    for (record r; chain_next(file, &c, &r, why);) {
        record_skip_int(&r, "AttrNum");
        entry.type = cdf_describe_type(record_int(&r));
        entry.number = record_int(&r);
        int64_t elements = record_int(&r);
        record_skip_int(&r, "NumStrings");
        record_skip_int(&r, "rfB");
        record_skip_int(&r, "rfC");
        record_skip_int(&r, "rfD");
        record_skip_int(&r, "rfE");
        if (!entry.type || elements < 0)
            return FAIL_DAMAGED(why, "an attribute's description makes no sense");
        entry.value = record_take(&r, (uint64_t)elements * entry.type->size);
        if (!record_check(&r, why) || !LIST_ADD(&file->entries, entry, why))
            return false;
    }
    return !c.broken;
}

static bool read_attributes(cdf_file *file, chain c, failure *why) {
    if (c.left > MOST_ATTRIBUTES)
        return FAIL_INPUT(why, "it claims more than the limit of %d attributes", MOST_ATTRIBUTES);
    for (record r; chain_next(file, &c, &r, why);) {
        chain gr = {.next = record_offset(&r), .type = RECORD_GR_EDR};
        int64_t scope = record_int(&r);
        record_skip_int(&r, "Num");
        gr.left = record_int(&r);
        record_skip_int(&r, "MAXgrEntry");
        record_skip_int(&r, "rfuA");
        chain z = {.next = record_offset(&r), .type = RECORD_Z_EDR};
        z.left = record_int(&r);
        record_skip_int(&r, "MAXzEntry");
        record_skip_int(&r, "rfuE");
        bytes name = record_take(&r, file->name_size);
        cdf_entry entry = {.name = (const char *)name.data,
                           .global =
                               scope == CDF_SCOPE_GLOBAL || scope == CDF_SCOPE_GLOBAL_ASSUMED};
        entry.name_length = (int)strnlen(entry.name, name.size);
        if (!record_check(&r, why) || !read_entries(file, gr, entry, why) ||
            !read_entries(file, z, entry, why))
            return false;
    }
    return !c.broken;
}

static bool read_directory(cdf_file *file, int64_t position, failure *why) {
    record r;
    if (!record_open(file, position, RECORD_GDR, &r, why))
        return false;
    chain r_variables = {.next = record_offset(&r), .type = RECORD_R_VDR};
    chain z_variables = {.next = record_offset(&r), .type = RECORD_Z_VDR};
    chain attributes = {.next = record_offset(&r), .type = RECORD_ADR};
    int64_t end = record_offset(&r);
    r_variables.left = record_int(&r);
    attributes.left = record_int(&r);
    record_skip_int(&r, "rMaxRec");
    int64_t r_dimensions = record_int(&r);
    z_variables.left = record_int(&r);
    record_skip_offset(&r, "UIRhead");
    record_skip_int(&r, "rfuC");
    record_skip_int(&r, "LeapSecondLastUpdated");
    record_skip_int(&r, "rfuE");
    if (end > (int64_t)file->content.size)
        return FAIL_INPUT(why, "the CDF is cut short: %s of %s bytes are there; get it again",
                          with_commas(file->content.size).text, with_commas((uint64_t)end).text);
    shape r_shape = {0};
    return read_shape(&r, r_dimensions, &r_shape, why) &&
           read_variables(file, r_variables, &r_shape, why) &&
           read_variables(file, z_variables, &r_shape, why) &&
           read_attributes(file, attributes, why);
}

static bool open_file(cdf_file *file, bytes content, const loaded_file *lazy, failure *why) {
    *file = (cdf_file){.content = content, .lazy = lazy, .stored_size = content.size};
    if (!looks_like_cdf(content))
        return FAIL_INPUT(why, "%s", content.size ? "not a CDF file" : "the file is empty");
    if (content.size < FIRST_RECORD_AT)
        return FAIL_INPUT(why, "the CDF is cut short; get it again");
    bool wide = word_at(content.data) == CDF_MAGIC_V3;
    file->offset_size = wide ? 8 : 4;
    file->name_size = wide ? CDF_NAME_SIZE : CDF_2_NAME_SIZE;
    uint32_t packing = word_at(content.data + 4);
    if (packing != CDF_MAGIC_PLAIN && packing != CDF_MAGIC_COMPRESSED)
        return FAIL_DAMAGED(why, "wrong magic number");
    int64_t directory_at = 0;
    return (packing == CDF_MAGIC_PLAIN || inflate_whole_file(file, why)) &&
           read_header(file, &directory_at, why) && read_directory(file, directory_at, why);
}

bool cdf_open(cdf_file *file, bytes content, failure *why) {
    return open_file(file, content, NULL, why);
}

bool cdf_open_lazily(cdf_file *file, const loaded_file *lazy, failure *why) {
    return open_file(file, lazy->content, lazy, why);
}

void cdf_file_free(cdf_file *file) {
    release(file->inflated);
    release(file->variables.items);
    release(file->entries.items);
    *file = (cdf_file){0};
}

const cdf_variable *cdf_find(const cdf_file *file, const char *name) {
    for (size_t i = 0; i < file->variables.count; i++)
        if (text_same(file->variables.items[i].name, name))
            return &file->variables.items[i];
    return NULL;
}

bool cdf_entry_belongs(const cdf_entry *entry, const cdf_variable *variable) {
    if (!variable)
        return entry->global;
    return !entry->global && entry->of_z == variable->is_z && entry->number == variable->number;
}

bool cdf_entry_is_named(const cdf_entry *entry, const char *name) {
    return strlen(name) == (size_t)entry->name_length &&
           memcmp(entry->name, name, strlen(name)) == 0;
}

const cdf_entry *cdf_find_entry(const cdf_file *file, const cdf_variable *variable,
                                const char *name) {
    for (size_t i = 0; i < file->entries.count; i++) {
        const cdf_entry *entry = &file->entries.items[i];
        if (cdf_entry_belongs(entry, variable) && cdf_entry_is_named(entry, name))
            return entry;
    }
    return NULL;
}

void cdf_entry_part(const cdf_file *file, const cdf_entry *entry, size_t offset, uint8_t part[8]) {
    size_t size = entry->type->part_size;
    memcpy(part, entry->value.data + offset, size);
    if (file->big_endian != HOST_IS_BIG_ENDIAN)
        cdf_swap_bytes(part, size, size);
}
