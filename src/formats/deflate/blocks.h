/* Writes a zlib stream (RFC 1950 and 1951) block by block. The buffer tells of a lack of memory. */
#pragma once

#include "base/buffer.h"

/* The bit that is sent first is the lowest. */
typedef struct {
    uint64_t bits;
    int length;
} phrase;

typedef struct {
    buffer *packed;
    phrase waiting; /* the bits of an unfinished byte */
} zlib_stream;

/* Appends to `packed`. */
zlib_stream zlib_start(buffer *packed);
/* At least one token, in a code of their own. The row above lies `row_size` back, at least 2. */
void zlib_add_tokens(zlib_stream *s, const uint16_t *tokens, size_t count, size_t row_size,
                     bool is_last);
/* As they are, in at least one block. The stream is then at the end of a byte, so that another
 * compressor's blocks can follow. */
void zlib_add_stored(zlib_stream *s, bytes data, bool is_last);
/* After the last block. */
void zlib_finish(zlib_stream *s, uint32_t adler32);
