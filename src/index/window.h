/* Rates of change and their statistics in a sliding window. Pignalberi (2021) gives them for any x
 * in equations 1 to 3, and again for density (4 to 6), temperature (7 to 9) and TEC (10 to 12):
 *
 *   (1)  rate_k  = (x_{k+1} - x_k) / δt
 *   (2)  mean_k  = 1 / N * sum of rate_{k+i},                             i = -j ... j
 *   (3)  index_k = sqrt(1 / (N - 1) * sum of (rate_{k+i} - mean_k)^2)
 *
 * N counts the rates that are there. */
#pragma once

#include "index/cadence.h"

typedef enum {
    /* The 2j + 1 rates of the window's time slots, of which at least j + 1 must be there. */
    WINDOW_PAPER,
    /* TITIPy's code: only the rates between the samples inside, and enough rows, good or not. */
    WINDOW_TITIPY
} window_rule;

typedef struct {
    window_rule rule;
    cadence steps;
    int64_t half_width; /* j = floor(W / 2δt) */
    int64_t fewest;     /* rates, or rows for TITIPy */
    int64_t reach; /* it holds the samples whose places (place_samples) are at most this far off */
} window;

/* j is at least 1. */
bool window_fits(double width_s, cadence steps);
/* What a default width is widened to where it does not fit. */
double ten_steps_s(cadence steps);

/* For notices. The first takes δt and twice that; the second δt and the width. */
#define UNEVEN_STEPS                                                                               \
    "the samples are unevenly spaced, %.4g s apart on average; each rate is taken over its true "  \
    "interval, up to %.4g s"
#define WINDOW_WIDENED "for data that come every %g s the window is ten steps, %g s"

/* Refuses a window that does not fit. */
CHECKED bool window_of(double width_s, cadence steps, window_rule rule, window *w, failure *why);

/* Equation 1. A rate belongs to the earlier sample; the last is NaN, as is one across a gap. */
void find_rates(const int64_t *time_us, const double *value, size_t count, cadence steps,
                double *rate);

/* Each holds one element a sample. Those that are not wanted may share one array. If only the index
 * is, the others may all be NULL. */
typedef struct {
    double *index, *mean_rate, *mean_value, *rate_count;
} window_results;

/* Equations 2 and 3. Times rise; NaN is missing. The cost does not depend on the window's width,
 * and a huge value leaves no trace in the windows that do not hold it. */
CHECKED bool slide_window(const int64_t *time_us, const double *value, const double *rate,
                          size_t count, window w, window_results out, failure *why);
