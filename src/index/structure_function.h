/* Structure functions in a sliding window, and how they scale (after De Michelis et al. 2021):
 *     S_q(lag) = the mean of |x(t + lag) - x(t)|^q over the pairs inside the window,
 *     gamma(q) = the least-squares slope of log S_q against log lag.
 * A lag needs half of the pairs that its window could hold. The cost does not depend on the
 * window's width, and a huge value leaves no trace in the windows that do not hold it. */
#pragma once

#include "base/parallel.h"
#include "index/placed_series.h"

enum { MOST_LAGS = 1000 };

/* In steps. The lags rise, from at least 1 to at most 2j. */
typedef struct {
    int64_t half_width;
    size_t count;
    int64_t steps[MOST_LAGS];
} lag_set;

/* One lag, as the nearest whole number of steps. Refuses uneven data, a step that is longer than
 * the lag, and a window that is shorter. */
CHECKED bool choose_lag(double lag_s, double window_s, cadence step, lag_set *lag, failure *why);
/* The same for the multiples of `shortest_s` up to `longest_s`: at least two. */
CHECKED bool choose_lags(double shortest_s, double longest_s, double window_s, cadence step,
                         lag_set *lags, failure *why);

/* S_q of the first lag, for each row. */
CHECKED bool structure_function(placed_series s, const lag_set *lag, double order,
                                double *mean_power, team *workers, failure *why);

/* gamma(1) and gamma(2) for each row. NaN where a lag lacks pairs, or its S_q is 0. */
CHECKED bool scaling_exponents(placed_series s, const lag_set *lags, double *gamma1, double *gamma2,
                               team *workers, failure *why);
