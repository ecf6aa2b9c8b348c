#include "plot/png.h"

#include "base/inflate.h"

enum { PALETTE_COLOUR_TYPE = 3, NO_FILTER = 0, UNIT_METRE = 1 };

typedef struct {
    uint8_t byte[4];
} big_endian;

static big_endian big_endian_of(uint32_t n) {
    return (big_endian){{(uint8_t)(n >> 24), (uint8_t)(n >> 16), (uint8_t)(n >> 8), (uint8_t)n}};
}

static void add_chunk(buffer *file, const char *type, const void *data, size_t size) {
    big_endian length = big_endian_of((uint32_t)size);
    big_endian crc = big_endian_of(
        continue_crc32(checksum_crc32((bytes){(const uint8_t *)type, 4}), (bytes){data, size}));
    buffer_add(file, &length, sizeof length);
    buffer_add_text(file, type);
    buffer_add(file, data, size);
    buffer_add(file, &crc, sizeof crc);
}

static void fill_scanline(void *context, size_t y, uint8_t *line) {
    const picture *p = context;
    line[0] = NO_FILTER;
    p->fill(p->context, y, line + 1);
}

bool encode_png(picture *p, buffer *file, failure *why) {
    SCOPED(buffer) packed = {0};
    if (!deflate_rows(fill_scanline, p, (size_t)p->width + 1, (size_t)p->height, &packed, why))
        return false;
    const struct {
        big_endian width, height;
        uint8_t bit_depth, colour_type, compression, filtering, interlacing;
    } header = {big_endian_of((uint32_t)p->width), big_endian_of((uint32_t)p->height),
                .bit_depth = 8, .colour_type = PALETTE_COLOUR_TYPE};
    big_endian per_metre = big_endian_of((uint32_t)(p->dots_per_inch * 10000 + 127) / 254);
    const struct {
        big_endian across, down;
        uint8_t unit;
    } density = {per_metre, per_metre, UNIT_METRE};
    buffer_add_text(file, "\x89PNG\r\n\x1A\n");
    add_chunk(file, "IHDR", &header, sizeof header);
    add_chunk(file, "PLTE", p->palette, sizeof p->palette);
    add_chunk(file, "pHYs", &density, sizeof density);
    add_chunk(file, "IDAT", packed.data, packed.size);
    add_chunk(file, "IEND", "", 0);
    return buffer_ok(file, why);
}
