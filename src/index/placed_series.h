/* A series with the places that place_samples gives, and the rows that a window holds of it. */
#pragma once

#include "index/window.h"

typedef struct {
    const int64_t *place; /* never falls */
    const double *value;  /* NaN is missing */
    size_t count;
} placed_series;

typedef struct {
    size_t first, end;
} row_span;

/* Moves `rows` on to the window around `centre`. Start from {0}; centres rise. */
INLINE row_span rows_around(const placed_series *s, row_span rows, size_t centre, window w) {
    while (s->place[rows.first] < s->place[centre] - w.reach)
        rows.first++;
    while (rows.end < s->count && s->place[rows.end] <= s->place[centre] + w.reach)
        rows.end++;
    return rows;
}

/* In numbers that rise; `count` if there is none. */
static inline size_t first_at_or_after(const int64_t *rising, size_t count, int64_t wanted) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (rising[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
