/* A variable's values: from its blocks to one array. */
#include <math.h>
#include <string.h>

#include "base/calendar.h"
#include "base/inflate.h"
#include "formats/cdf/reader.h"
#include "formats/cdf/record.h"

enum { DEEPEST_INDEX = 16, MOST_INDEX_STEPS = 2000000 };

typedef struct {
    const cdf_file *file;
    const cdf_variable *variable;
    cdf_compression method;
    uint8_t *out;
    size_t filled;      /* records */
    int64_t last_block; /* the highest record that a block has claimed */
    size_t steps;
} assembly;

/* What NASA's library pads with when a variable names no value: -1e30, or the integer next to the
 * most extreme one (CDF User's Guide, "Variable pad values"). */
static uint64_t default_pad_bits(const cdf_type_info *type) {
    const float small_pad = -1e30F;
    const double large_pad = -1e30;
    uint32_t small_bits = 0;
    uint64_t large_bits = 0, sign_bit = UINT64_C(1) << (8 * type->size - 1);
    if (type->nature == CDF_SIGNED)
        return sign_bit + 1;
    if (type->nature == CDF_UNSIGNED)
        return UINT64_MAX - 1;
    memcpy(&small_bits, &small_pad, sizeof small_bits);
    memcpy(&large_bits, &large_pad, sizeof large_bits);
    return type->size == sizeof small_pad ? small_bits : large_bits;
}

/* In the file's byte order. */
static void default_pad(const assembly *a, uint8_t pad[16]) {
    const cdf_type_info *type = a->variable->type;
    memset(pad, type->nature == CDF_TEXT ? ' ' : 0, 16);
    if (type->nature == CDF_TEXT || type->type == CDF_EPOCH || type->type == CDF_EPOCH16)
        return;
    uint64_t bits = default_pad_bits(type);
    for (size_t i = 0; i < type->size; i++)
        pad[a->file->big_endian ? type->size - 1 - i : i] = (uint8_t)(bits >> 8 * i);
}

static bool fill_gap(assembly *a, size_t until, failure *why) {
    const cdf_variable *v = a->variable;
    if (a->filled == until)
        return true;
    if (v->sparseness == CDF_DENSE)
        return FAIL_DAMAGED(why, "records are missing");
    uint8_t fallback[16];
    default_pad(a, fallback);
    bytes unit = {v->pad ? v->pad : fallback, v->type->size * (v->pad ? v->elements : 1)};
    uint8_t *out = a->out + a->filled * v->record_size;
    if (v->sparseness == CDF_SPARSE_REPEATED && a->filled)
        unit = (bytes){out - v->record_size, v->record_size};
    for (; out < a->out + until * v->record_size; out += unit.size)
        memcpy(out, unit.data, unit.size);
    a->filled = until;
    return true;
}

static bool inflate_block(assembly *a, record *block, size_t stored_size, size_t wanted_size,
                          failure *why) {
    record_skip_int(block, "rfuA");
    int64_t packed_size = record_offset(block);
    bytes packed = record_take(block, (uint64_t)packed_size);
    uint8_t *out = a->out + a->filled * a->variable->record_size;
    if (!record_check(block, why))
        return false;
    if (stored_size == wanted_size)
        return decompress(a->method, packed, out, wanted_size, why);
    if (!check_inflated_size(stored_size, packed.size, why))
        return false;
    OWNED uint8_t *whole =
        allocate(stored_size, 1, why); /* the last block may hold spare records */
    if (!whole || !decompress(a->method, packed, whole, stored_size, why))
        return false;
    memcpy(out, whole, wanted_size);
    return true;
}

static bool read_block(assembly *a, record *block, int64_t first, int64_t last, failure *why) {
    const cdf_variable *v = a->variable;
    if (first <= a->last_block || last < first)
        return FAIL_DAMAGED(why, "its records form a loop, or overlap");
    a->last_block = last;
    if ((size_t)first >= v->record_count)
        return true;
    if (!fill_gap(a, (size_t)first, why))
        return false;
    size_t stored = (size_t)(last - first + 1), wanted = MIN(stored, v->record_count - a->filled);
    if (block->type == RECORD_CVVR) {
        if (!inflate_block(a, block, stored * v->record_size, wanted * v->record_size, why))
            return false;
    } else {
        bytes values = record_take(block, wanted * v->record_size);
        if (block->type != RECORD_VVR || block->overrun)
            return FAIL_DAMAGED(why, "a block of values is too short, or is none");
        memcpy(a->out + a->filled * v->record_size, values.data, values.size);
    }
    a->filled += wanted;
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion): an index is a tree, and DEEPEST_INDEX bounds it */
static bool read_index(assembly *a, int64_t position, int depth, failure *why) {
    while (position > 0) {
        record index;
        if (!record_open(a->file, position, RECORD_VXR, &index, why))
            return false;
        position = record_offset(&index);
        int64_t slots = record_int(&index), used = record_int(&index);
        if (used < 0 || used > slots)
            return FAIL_DAMAGED(why, "an index is miscounted");
        a->steps += 1 + (size_t)used;
        if (depth > DEEPEST_INDEX || a->steps > MOST_INDEX_STEPS)
            return FAIL_DAMAGED(why, "its records form a loop");
        /* Three arrays follow: each block's first record, its last, and its place. */
        record firsts = index, lasts = index, offsets = index;
        record_skip_ints(&lasts, (size_t)slots);
        record_skip_ints(&offsets, 2 * (size_t)slots);
        for (int64_t i = 0; i < used; i++) {
            int64_t first = record_int(&firsts), last = record_int(&lasts);
            int64_t child_at = record_offset(&offsets);
            record child;
            if (!record_check(&offsets, why) ||
                !record_open(a->file, child_at, ANY_RECORD, &child, why))
                return false;
            /* Some writers also chain the indexes of a lower level: skip those already read. */
            if (child.type == RECORD_VXR && depth < DEEPEST_INDEX && last <= a->last_block)
                continue;
            if (child.type == RECORD_VXR ? !read_index(a, child_at, depth + 1, why)
                                         : !read_block(a, &child, first, last, why))
                return false;
        }
        if (!record_check(&index, why))
            return false;
    }
    return true;
}

static bool make_row_major(const cdf_variable *v, uint8_t *values, failure *why) {
    size_t value_size = v->elements * v->type->size;
    OWNED uint8_t *stored = allocate(v->record_size, 1, why);
    if (!stored)
        return false;
    for (size_t r = 0; r < v->record_count; r++, values += v->record_size) {
        memcpy(stored, values, v->record_size);
        for (size_t from = 0; from < v->values_per_record; from++) {
            size_t to = 0, rest = from;
            for (size_t d = 0; d < v->dimension_count; d++) {
                to = to * v->dimensions[d] + rest % v->dimensions[d];
                rest /= v->dimensions[d];
            }
            memcpy(values + to * value_size, stored + from * value_size, value_size);
        }
    }
    return true;
}

static bool assemble(assembly *a, failure *why) {
    const cdf_file *file = a->file;
    const cdf_variable *v = a->variable;
    size_t size = v->record_count * v->record_size;
    if (!check_inflated_size(size, file->stored_size, why))
        return false;
    a->out = allocate(size, 1, why);
    if (!a->out || size == 0)
        return a->out != NULL;
    if ((v->compression_at && !read_compression(file, v->compression_at, &a->method, why)) ||
        !read_index(a, v->index_at, 0, why) || !fill_gap(a, v->record_count, why))
        return false;
    if (file->big_endian != HOST_IS_BIG_ENDIAN)
        cdf_swap_bytes(a->out, size, v->type->part_size);
    return file->row_major || v->dimension_count < 2 || make_row_major(v, a->out, why);
}

uint8_t *cdf_read(const cdf_file *file, const cdf_variable *variable, failure *why) {
    assembly a = {.file = file, .variable = variable, .last_block = -1};
    if (assemble(&a, why))
        return a.out;
    release(a.out);
    failure_add_place(why, "variable %s", variable->name);
    return NULL;
}

static double *widen(const cdf_file *file, const cdf_variable *v, size_t count, failure *why) {
    if (!check_inflated_size(count * v->type->size, file->stored_size, why))
        return NULL;
    OWNED uint8_t *raw = cdf_read(file, v, why);
    double *numbers = raw ? allocate(count, sizeof *numbers, why) : NULL;
    if (numbers)
        cdf_numbers_at(v->type, raw, count, numbers);
    return numbers;
}

double *cdf_read_numbers(const cdf_file *file, const cdf_variable *variable, failure *why) {
    const cdf_type_info *type = variable->type;
    if (type->nature == CDF_TEXT || type->type == CDF_EPOCH16) {
        failure_set(why, IONTURB_ERROR_INPUT, "variable %s holds %s, not numbers", variable->name,
                    type->name);
        return NULL;
    }
    if (type->nature == CDF_REAL && type->size == sizeof(double))
        return (double *)cdf_read(file, variable, why);
    return widen(file, variable, variable->record_count * variable->values_per_record, why);
}

static int64_t time_at(cdf_type type, const uint8_t *value) {
    if (type == CDF_TT2000) {
        int64_t tt2000_ns = 0;
        memcpy(&tt2000_ns, value, sizeof tt2000_ns);
        return time_from_tt2000(tt2000_ns);
    }
    struct {
        double whole; /* from the year 0: EPOCH counts milliseconds, EPOCH16 seconds */
        double picoseconds;
    } epoch = {0};
    memcpy(&epoch, value, type == CDF_EPOCH16 ? sizeof epoch : sizeof epoch.whole);
    double unix_ms = (type == CDF_EPOCH16 ? epoch.whole * 1e3 : epoch.whole) - CDF_EPOCH_OF_1970_MS;
    double exact_us = unix_ms * 1e3 + epoch.picoseconds * 1e-6;
    int64_t unix_us = fabs(exact_us) < 1e17 ? llrint(exact_us) : TIME_MISSING;
    return time_is_valid(unix_us) ? unix_us : TIME_MISSING;
}

int64_t *cdf_read_times(const cdf_file *file, const cdf_variable *variable, failure *why) {
    cdf_type type = variable->type->type;
    if (type != CDF_EPOCH && type != CDF_EPOCH16 && type != CDF_TT2000) {
        failure_set(why, IONTURB_ERROR_INPUT, "variable %s does not hold times", variable->name);
        return NULL;
    }
    uint8_t *values = cdf_read(file, variable, why);
    size_t count = variable->record_count * variable->values_per_record;
    for (size_t i = 0; values && i < count;
         i++) { /* in place: no type is smaller than the result */
        int64_t unix_us = time_at(type, values + i * variable->type->size);
        memcpy(values + i * sizeof unix_us, &unix_us, sizeof unix_us);
    }
    return (int64_t *)values;
}
