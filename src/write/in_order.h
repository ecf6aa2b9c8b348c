/* Makes the pieces of a file side by side, and hands them over in order. */
#pragma once

#include "base/buffer.h"
#include "base/parallel.h"

/* `piece` is empty for `make`, and is used again after `use`. */
typedef bool piece_work(void *context, size_t item, buffer *piece, failure *why);

/* At most `most_ahead` pieces exist at once. `use` runs on any thread, but on one at a time. */
CHECKED bool make_in_order(team *workers, size_t count, size_t most_ahead, piece_work *make,
                           piece_work *use, void *context, failure *why);
