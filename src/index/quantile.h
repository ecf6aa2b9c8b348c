/* Exact quantiles, interpolated between neighbours as NumPy does by default. */
#pragma once

#include "base/failure.h"

/* Reorders `values`, which has at least one element and no NaN. `shares` rise from 0 to 1. */
void find_quantiles(double *values, size_t count, const double *shares, size_t share_count,
                    double *quantiles);
double find_median(double *values, size_t count);

/* The same for a column with NaNs, which stays as it is. Gives NaN if nothing is present. */
CHECKED bool column_quantiles(const double *values, size_t count, const double *shares,
                              size_t share_count, double *quantiles, size_t *present, failure *why);
