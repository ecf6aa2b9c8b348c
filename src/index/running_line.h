/* A least-squares line in a sliding window. */
#pragma once

#include "index/placed_series.h"

/* Each holds one element a row, or is NULL if it is not wanted. */
typedef struct {
    double *slope;        /* of the value against x */
    double *rms_residual; /* with divisor N */
} line_results;

/* Fits the rows of the window around each row that have both a value and an x. Gives NaN if
 * they are too few, or all at one x. The cost does not depend on the window's width, and a
 * huge value leaves no trace in the windows that do not hold it. */
CHECKED bool running_line(placed_series s, const double *x, window w, line_results out,
                          failure *why);
