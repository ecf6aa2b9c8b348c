#include "formats/deflate/rows.h"

#include <libdeflate.h>

#include "base/memory.h"
#include "formats/deflate/blocks.h"

enum { TOKENS_IN_BLOCK = 24000 };

bool deflate_rows(row_source *fill, void *context, size_t row_size, size_t rows, buffer *packed,
                  failure *why) {
    OWNED uint8_t *two_rows = allocate_zeroed(2 * row_size + 3 * OVERREAD, 1, why);
    OWNED uint16_t *tokens = allocate(TOKENS_IN_BLOCK + row_size + OVERREAD, sizeof *tokens, why);
    if (!two_rows || !tokens)
        return false;
    zlib_stream stream = zlib_start(packed);
    const uint8_t *above = NULL;
    uint16_t *end = tokens;
    uint32_t adler = 1;
    for (size_t y = 0; y < rows; y++) {
        uint8_t *row = two_rows + OVERREAD + y % 2 * (row_size + OVERREAD);
        fill(context, y, row);
        adler = libdeflate_adler32(adler, row, row_size);
        end = cut_into_tokens(row, above, row_size, end);
        above = row;
        if (end - tokens >= TOKENS_IN_BLOCK || y == rows - 1) {
            zlib_add_tokens(&stream, tokens, (size_t)(end - tokens), row_size, y == rows - 1);
            end = tokens;
        }
    }
    zlib_finish(&stream, adler);
    return buffer_ok(packed, why);
}
