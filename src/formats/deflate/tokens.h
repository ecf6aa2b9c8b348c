/* Cuts bytes into tokens, looking for repeats in two places only: one byte back, and in the row
 * above. That is several times faster than a general search. */
#pragma once

#include "base/compiler.h"

enum { SHORTEST_COPY = 3, LONGEST_COPY = 258, LONGEST_ROW = 32768 };
/* Rows are compared 64 bytes at a time, so up to this far outside their ends. */
enum { OVERREAD = 64 };

/* A token is a byte that stands for itself, or one of these plus the length of a copy. */
enum {
    COPY_FROM_LEFT = 256,
    COPY_FROM_ABOVE = COPY_FROM_LEFT + LONGEST_COPY + 1,
    TOKEN_KINDS = COPY_FROM_ABOVE + LONGEST_COPY + 1
};

/* `above` may be NULL. `out` has room for size + OVERREAD tokens. Returns their end. */
uint16_t *cut_into_tokens(const uint8_t *row, const uint8_t *above, size_t size, uint16_t *out);
