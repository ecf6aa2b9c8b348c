/* A zlib stream (RFC 1950 and 1951) of the rows of a drawing.
 *
 * In a drawing, nearly every pixel repeats the one to its left or the one above. Looking only in
 * those two places packs it about as well as a general compressor does, and several times faster,
 * and the whole picture need never be in memory. */
#pragma once

#include "base/buffer.h"
#include "formats/deflate/tokens.h"

/* Fills in row `y`. Rows are asked for once each, from the top. */
typedef void row_source(void *context, size_t y, uint8_t *row);

/* Appends to `packed`. A row has from 2 to LONGEST_ROW bytes. */
CHECKED bool deflate_rows(row_source *fill, void *context, size_t row_size, size_t rows,
                          buffer *packed, failure *why);
