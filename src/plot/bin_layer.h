/* One statistic of a grid's bins, as it is drawn. */
#pragma once

#include "index/bins.h"

typedef enum {
    SHOW_MEDIAN, /* or TITIPy's mean, where there is one */
    SHOW_COUNT,
    SHOW_SHARE /* above the threshold, in per cent */
} bin_statistic;

typedef struct {
    const bin *bins;  /* NULL for none; else at least MOST_CELLS */
    const char *name; /* shown above it, if not NULL */
    uint64_t fewest;  /* bins with fewer samples stay blank */
    bin_statistic statistic;
} bin_layer;

/* NaN for a blank bin. */
double shown_value(const bin_layer *layer, size_t cell);
/* As the start of a sentence: "Median". */
const char *name_of_statistic(const bin_layer *layer);
