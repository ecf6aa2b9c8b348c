/* The stretches of a day for which a HAPI reply has no records. HAPI tells no versions, so asking
 * for just those is how to learn that the server has more than it had. */
#pragma once

#include "base/buffer.h"

enum { MOST_HOLES = 8 };

typedef struct {
    int64_t start_us, stop_us; /* clear of the records on either side */
} time_span;

/* The two ends of the day, where they are empty, and the longest of the gaps between. */
typedef struct {
    time_span at[MOST_HOLES];
    size_t count;
} day_holes;

/* `table` is CSV under one header line, and is checked on the way. */
CHECKED bool find_holes(bytes table, int day, int64_t native_step_us, day_holes *holes,
                        failure *why);
