/* A quantile in a sliding window, interpolated between neighbours as NumPy does by default. */
#pragma once

#include "index/placed_series.h"

/* For each row, the quantile `share` (0 to 1) of the values in the window around it; NaN if
 * they are too few. A row costs the logarithm of the window's width. */
CHECKED bool running_quantile(placed_series s, window w, double share, double *quantile,
                              failure *why);
