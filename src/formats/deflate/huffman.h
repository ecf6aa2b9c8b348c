/* Prefix codes, as deflate wants them (RFC 1951, section 3.2.2). */
#pragma once

#include "base/compiler.h"

enum { MOST_SYMBOLS = 286, LONGEST_CODE = 15 };

/* The bit that is sent first is the lowest. */
typedef struct {
    uint32_t bits;
    int length;
} bit_string;

/* Short codes for frequent symbols, and an empty one where the count is 0. At least two counts
 * must be above 0. */
void make_prefix_code(const uint32_t counts[MOST_SYMBOLS], bit_string codes[MOST_SYMBOLS]);
/* From a number whose highest bit is to be sent first. */
bit_string highest_bit_first(uint32_t number, int length);
