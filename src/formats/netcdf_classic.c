/* After Unidata's "File Format Specifications", for CDF-1, CDF-2 and CDF-5. */
#include "formats/netcdf_classic.h"

#include <netcdf.h>
#include <string.h>

#include "base/memory.h"

enum { VERSION_AT = 3, VERSION_CLASSIC = 1, VERSION_64_BIT_OFFSET = 2, VERSION_64_BIT_DATA = 5 };
enum { TAG_DIMENSIONS = 10, TAG_VARIABLES = 11, TAG_ATTRIBUTES = 12, WORD_SIZE = 4 };
enum { MOST_DIMENSIONS_OF_A_VARIABLE = 32 };

typedef struct {
    bytes file;
    size_t at, count_size, offset_size;
    bool broken;
    uint64_t *lengths, dimension_count; /* length 0 marks the dimension of records */
    /* Doubles, since products of lengths may be huge. They are exact as far as any file goes. */
    double data_end, first_record_end, record_size;
    size_t record_variables;
    double last_unpadded_size;
} header_walk;

bool looks_like_classic_netcdf(bytes start) {
    if (start.size <= VERSION_AT || memcmp(start.data, "CDF", VERSION_AT) != 0)
        return false;
    int version = start.data[VERSION_AT];
    return version == VERSION_CLASSIC || version == VERSION_64_BIT_OFFSET ||
           version == VERSION_64_BIT_DATA;
}

static void require(header_walk *w, bool condition) { w->broken = w->broken || !condition; }

static uint64_t take_number(header_walk *w, size_t size) {
    uint64_t value = 0;
    require(w, size <= w->file.size - w->at);
    for (size_t i = 0; !w->broken && i < size; i++)
        value = value << 8 | w->file.data[w->at++];
    return value;
}

/* Of things that each take a byte of the file at least. */
static uint64_t take_count(header_walk *w) {
    uint64_t count = take_number(w, w->count_size);
    require(w, count <= w->file.size - w->at);
    return w->broken ? 0 : count;
}

static uint64_t padded(uint64_t size) { return (size + WORD_SIZE - 1) / WORD_SIZE * WORD_SIZE; }

static void skip_padded(header_walk *w, uint64_t size) {
    require(w, padded(size) <= w->file.size - w->at);
    w->at += w->broken ? 0 : (size_t)padded(size);
}

static void skip_name(header_walk *w) {
    uint64_t length = take_count(w);
    require(w, length > 0 && length <= NC_MAX_NAME);
    skip_padded(w, length);
}

static uint64_t take_list_length(header_walk *w, uint64_t tag) {
    uint64_t found = take_number(w, WORD_SIZE), length = take_count(w);
    require(w, found == tag || (found == 0 && length == 0));
    return length;
}

static uint64_t take_type_size(header_walk *w) {
    static const uint8_t SIZES[] = {
        [NC_BYTE] = 1,  [NC_CHAR] = 1,   [NC_SHORT] = 2, [NC_INT] = 4,
        [NC_FLOAT] = 4, [NC_DOUBLE] = 8, [NC_UBYTE] = 1, [NC_USHORT] = 2,
        [NC_UINT] = 4,  [NC_INT64] = 8,  [NC_UINT64] = 8};
    uint64_t type = take_number(w, WORD_SIZE);
    require(w, type < COUNT_OF(SIZES) && SIZES[type]);
    return w->broken ? 1 : SIZES[type];
}

static void skip_attributes(header_walk *w) {
    for (uint64_t left = take_list_length(w, TAG_ATTRIBUTES); left && !w->broken; left--) {
        skip_name(w);
        uint64_t size = take_type_size(w);
        skip_padded(w, size * take_count(w));
    }
}

static void walk_variable(header_walk *w) {
    skip_name(w);
    uint64_t rank = take_count(w);
    require(w, rank <= MOST_DIMENSIONS_OF_A_VARIABLE);
    double size = 1;
    bool has_records = false;
    for (uint64_t i = 0; i < rank && !w->broken; i++) {
        uint64_t dimension = take_number(w, w->count_size);
        require(w, dimension < w->dimension_count && (i == 0 || w->lengths[dimension]));
        if (!w->broken && w->lengths[dimension] == 0)
            has_records = true;
        else if (!w->broken)
            size *= (double)w->lengths[dimension];
    }
    skip_attributes(w);
    size *= (double)take_type_size(w);
    take_number(w, w->count_size); /* the size again, which overflows in large files */
    double end = (double)take_number(w, w->offset_size) + size;
    require(w, size < 1e15);
    if (w->broken)
        return;
    if (has_records) {
        w->first_record_end = MAX(w->first_record_end, end);
        w->record_size += (double)padded((uint64_t)size);
        w->last_unpadded_size = size;
        w->record_variables++;
    } else {
        w->data_end = MAX(w->data_end, end);
    }
}

static double end_of_data(const header_walk *w, uint64_t records) {
    if (records == 0 || w->record_variables == 0)
        return w->data_end;
    double record_size = w->record_variables == 1 ? w->last_unpadded_size : w->record_size;
    return MAX(w->data_end, w->first_record_end + (double)(records - 1) * record_size);
}

bool check_classic_netcdf(bytes content, size_t *header_size, failure *why) {
    int version = content.data[VERSION_AT];
    header_walk w = {.file = content,
                     .at = VERSION_AT + 1,
                     .count_size = version == VERSION_64_BIT_DATA ? 8 : 4,
                     .offset_size = version == VERSION_CLASSIC ? 4 : 8};
    uint64_t records = take_number(&w, w.count_size);
    w.dimension_count = take_list_length(&w, TAG_DIMENSIONS);
    OWNED uint64_t *lengths = w.lengths = allocate_zeroed(w.dimension_count, sizeof *lengths, why);
    if (!lengths)
        return false;
    for (uint64_t i = 0; i < w.dimension_count && !w.broken; i++) {
        skip_name(&w);
        lengths[i] = take_number(&w, w.count_size);
    }
    skip_attributes(&w);
    for (uint64_t left = take_list_length(&w, TAG_VARIABLES); left && !w.broken; left--)
        walk_variable(&w);
    *header_size = w.at;
    return (!w.broken && end_of_data(&w, records) <= (double)content.size) ||
           FAIL_INPUT(why, "the netCDF file is cut short or damaged; get it again");
}
