/* Compresses arrays of numbers, without spending time on bytes that will not shrink. */
#pragma once

#include "base/buffer.h"

/* Tries two samples: true if either shrinks to under `share` of its size. */
bool is_worth_deflating(bytes data, double share);

/* Appends what HDF5's shuffle and deflate filters would make of the values: all first bytes, all
 * second bytes and so on, as one zlib stream. There is at least one value, of at most 8 bytes. */
CHECKED bool pack_shuffled(const void *values, size_t count, size_t value_size, buffer *packed,
                           failure *why);
