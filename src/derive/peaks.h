/* The strongest intervals of an index. */
#pragma once

#include "table/table.h"

enum { MOST_PEAKS = 10 };

typedef struct {
    size_t row;               /* of the highest value */
    int64_t start_us, end_us; /* as long as the index stays at half of that or more */
} peak;

/* Strongest first, each peak more than a minute from the intervals before it. Returns how many. */
size_t find_peaks(const table *t, const double *index, peak peaks[MOST_PEAKS]);
