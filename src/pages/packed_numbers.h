/* A long series of numbers as short text for a page's script, where assets/explorer_data.js reads
 * it. It is base64 of:
 *
 *   the size of a block;
 *   the lengths of the runs of present and of missing values, in turn, until all are counted;
 *   then the present values as whole numbers of their last decimal, each less the one before, in
 *   blocks: the block's least, the bits that the others need above that, and those bits.
 *
 * Sizes, lengths, least values and widths are in base 128, lowest digit first, with the top bit set
 * on all but the last. A least value n is sent as 2n, or as -2n - 1 if it is negative. */
#pragma once

#include "base/buffer.h"

/* A small block follows the noise; a large one has less to say about itself. */
typedef enum { BLOCK_FOR_NOISY = 32, BLOCK_FOR_SMOOTH = 120 } block_size;

/* Appends to `text`. What is not finite, or has more than 14 digits, counts as missing. */
void pack_numbers(const double *values, size_t count, int decimals, block_size block, buffer *text);
void add_base64(bytes data, buffer *text);
