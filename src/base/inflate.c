#include "base/inflate.h"

#include <libdeflate.h>

#include "base/text.h"

enum { LARGEST_INFLATED = 1 << 30, ALWAYS_ALLOWED = 64 << 20, LARGEST_RATIO = 100 };

bool check_inflation(uint64_t inflated_size, uint64_t stored_size, failure *why) {
    if (inflated_size > ALWAYS_ALLOWED && inflated_size / LARGEST_RATIO > stored_size)
        return FAIL_INPUT(why, "it claims %s bytes from only %s, over the limit of 100 to 1",
                          with_commas(inflated_size).text, with_commas(stored_size).text);
    return true;
}

bool check_inflated_size(uint64_t inflated_size, uint64_t stored_size, failure *why) {
    if (inflated_size > LARGEST_INFLATED)
        return FAIL_INPUT(why, "it claims %s bytes, over the limit of 1 GiB",
                          with_commas(inflated_size).text);
    return check_inflation(inflated_size, stored_size, why);
}

bool inflate_exactly(stream_kind kind, bytes packed, void *out, size_t size, failure *why) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater)
        return FAIL_MEMORY(why);
    enum libdeflate_result result =
        (kind == STREAM_GZIP ? libdeflate_gzip_decompress : libdeflate_deflate_decompress)(
            inflater, packed.data, packed.size, out, size, NULL);
    libdeflate_free_decompressor(inflater);
    return result == LIBDEFLATE_SUCCESS ||
           FAIL_INPUT(why, "its compressed data is damaged; get the file again");
}

bool deflate_into(stream_kind kind, int level, bytes data, buffer *packed, failure *why) {
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(level);
    if (!deflater)
        return FAIL_MEMORY(why);
    size_t most = libdeflate_gzip_compress_bound(deflater, data.size);
    char *room = buffer_reserve(packed, most);
    if (room)
        buffer_advance(packed,
                       (kind == STREAM_GZIP ? libdeflate_gzip_compress : libdeflate_zlib_compress)(
                           deflater, data.data, data.size, room, most));
    libdeflate_free_compressor(deflater);
    return buffer_ok(packed, why);
}

uint32_t checksum_crc32(bytes data) { return continue_crc32(0, data); }

uint32_t continue_crc32(uint32_t so_far, bytes data) {
    return libdeflate_crc32(so_far, data.data, data.size);
}
