#include "formats/cdf/record.h"

#include <inttypes.h>
#include <string.h>

#include "base/inflate.h"

bytes record_take(record *r, uint64_t size) {
    if (r->overrun || size > (uint64_t)(r->end - r->at)) {
        r->overrun = true;
        return (bytes){r->at, 0};
    }
    bytes taken = {r->at, size};
    r->at += size;
    return taken;
}

bytes record_rest(record *r) { return record_take(r, (uint64_t)(r->end - r->at)); }

static int64_t take_big_endian(record *r, size_t size) {
    bytes field = record_take(r, size);
    uint64_t value = 0;
    for (size_t i = 0; i < field.size; i++)
        value = value << 8 | field.data[i];
    return size == 4 ? (int32_t)value : (int64_t)value;
}

int64_t record_int(record *r) { return take_big_endian(r, 4); }

int64_t record_offset(record *r) { return take_big_endian(r, r->offset_size); }

void record_skip_ints(record *r, size_t count) { record_take(r, 4 * count); }

void record_skip_int(record *r, const char *name) {
    (void)name;
    record_int(r);
}

void record_skip_offset(record *r, const char *name) {
    (void)name;
    record_offset(r);
}

bool record_check(const record *r, failure *why) {
    return !r->overrun ||
           FAIL_INPUT(why, "the CDF is damaged (its record at byte %" PRId64 " is too short)",
                      r->position);
}

bool record_open(const cdf_file *file, int64_t position, int64_t type, record *r, failure *why) {
    bytes all = file->content;
    if (position < FIRST_RECORD_AT)
        return FAIL_DAMAGED(why, "a link points nowhere");
    size_t head_size = file->offset_size + sizeof(int32_t); /* RecordSize and RecordType */
    if (!loaded_file_fetch(file->lazy, (uint64_t)position, head_size, why))
        return false;
    *r = (record){.at = all.data,
                  .end = all.data + all.size,
                  .offset_size = file->offset_size,
                  .position = position};
    record_take(r, (uint64_t)position);
    int64_t size = record_offset(r);
    r->type = record_int(r);
    if (r->overrun || size > (int64_t)all.size - position)
        return FAIL_INPUT(why, "the CDF is cut short or damaged: it ends at byte %zu; get it again",
                          all.size);
    if (size < (int64_t)head_size || (type != ANY_RECORD && r->type != type))
        return FAIL_DAMAGED(why, "a link points to the wrong kind of record");
    r->end = all.data + position + size;
    return loaded_file_fetch(file->lazy, (uint64_t)position, (uint64_t)size, why);
}

bool read_compression(const cdf_file *file, int64_t position, cdf_compression *method,
                      failure *why) {
    record r;
    if (!record_open(file, position, RECORD_CPR, &r, why))
        return false;
    int64_t code = record_int(&r);
    if (code == CDF_HUFFMAN || code == CDF_ADAPTIVE_HUFFMAN)
        return FAIL_INPUT(why, "Huffman compression is not supported; use NASA's cdfconvert to "
                               "change it to gzip");
    if (code != CDF_UNCOMPRESSED && code != CDF_RLE && code != CDF_GZIP)
        return FAIL_DAMAGED(why, "unknown compression");
    *method = (cdf_compression)code;
    return record_check(&r, why);
}

/* A zero byte and a count n stand for n + 1 zeros. */
static bool expand_zero_runs(bytes packed, uint8_t *out, size_t size) {
    size_t written = 0;
    for (size_t i = 0; i < packed.size; i++) {
        uint8_t value = packed.data[i];
        size_t run = 1;
        if (value == 0) {
            i++;
            if (i == packed.size)
                return false;
            run += packed.data[i];
        }
        if (run > size - written)
            return false;
        memset(out + written, value, run);
        written += run;
    }
    return written == size;
}

bool decompress(cdf_compression method, bytes packed, uint8_t *out, size_t size, failure *why) {
    if (method == CDF_GZIP)
        return inflate_exactly(STREAM_GZIP, packed, out, size, why);
    return (method == CDF_RLE && expand_zero_runs(packed, out, size)) ||
           FAIL_DAMAGED(why, "a block does not expand to its size");
}
