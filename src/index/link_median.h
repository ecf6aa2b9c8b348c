/* What the links of a receiver see together. */
#pragma once

#include "base/failure.h"

/* The rows of several links, in any order. */
typedef struct {
    const uint32_t *epoch_of_row;
    const double *elevation_deg;
    size_t rows, epochs;
} link_rows;

/* For each epoch, how many links are above `lowest_deg`. */
void count_high_links(link_rows links, double lowest_deg, double *count);

/* For each epoch, the median of the values that those links have; NaN if they have none. */
CHECKED bool median_of_high_links(link_rows links, double lowest_deg, const double *value,
                                  double *median, failure *why);
