#include "plot/png.h"

#include "base/inflate.h"

enum { COMPRESSION_LEVEL = 1, PALETTE_COLOUR_TYPE = 3 };

#define BIG_ENDIAN_32(n)                                                                           \
    (uint8_t)((n) >> 24), (uint8_t)((n) >> 16), (uint8_t)((n) >> 8), (uint8_t)(n)

static void add_chunk(buffer *file, const char *type, const void *data, size_t size) {
    buffer_add(file, (const uint8_t[]){BIG_ENDIAN_32(size)}, 4);
    buffer_add_text(file, type);
    buffer_add(file, data, size);
    uint32_t crc =
        continue_crc32(checksum_crc32((bytes){(const uint8_t *)type, 4}), (bytes){data, size});
    buffer_add(file, (const uint8_t[]){BIG_ENDIAN_32(crc)}, 4);
}

bool encode_png(const uint8_t *rows, int width, int height, const uint8_t palette[256 * 3],
                int dots_per_inch, buffer *file, failure *why) {
    SCOPED(buffer) packed = {0};
    if (!deflate_into(STREAM_ZLIB, COMPRESSION_LEVEL,
                      (bytes){rows, (size_t)(width + 1) * (size_t)height}, &packed, why))
        return false;
    int per_metre = (dots_per_inch * 10000 + 127) / 254;
    const uint8_t header[] = {
        BIG_ENDIAN_32(width), BIG_ENDIAN_32(height), 8, PALETTE_COLOUR_TYPE, 0, 0, 0};
    const uint8_t density[] = {BIG_ENDIAN_32(per_metre), BIG_ENDIAN_32(per_metre), 1};
    buffer_add_text(file, "\x89PNG\r\n\x1A\n");
    add_chunk(file, "IHDR", header, sizeof header);
    add_chunk(file, "PLTE", palette, (size_t)256 * 3);
    add_chunk(file, "pHYs", density, sizeof density);
    add_chunk(file, "IDAT", packed.data, packed.size);
    add_chunk(file, "IEND", "", 0);
    return buffer_ok(file, why);
}
