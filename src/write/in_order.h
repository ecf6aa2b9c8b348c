/* Makes the pieces of a file side by side, and hands them over in order. */
#pragma once

#include "base/buffer.h"
#include "base/parallel.h"

/* `piece` is empty for `make`, and is used again after `use`. */
typedef bool piece_work(void *context, size_t item, buffer *piece, failure *why);

/* Pieces are made `wave` at a time, while one thread uses those of the wave before. */
CHECKED bool make_in_order(team *workers, size_t count, size_t wave, piece_work *make,
                           piece_work *use, void *context, failure *why);
