/* Rates of change and their statistics in a sliding window: the paper's equations 1 to 12. */
#pragma once

#include "base/failure.h"

typedef enum {
    /* The 2j + 1 rates of the window's time slots, of which at least j + 1 must be there. */
    WINDOW_PAPER,
    /* TITIPy's code: only the rates between the samples inside, and enough rows, good or not. */
    WINDOW_TITIPY
} window_rule;

typedef struct {
    window_rule rule;
    int64_t step_us;
    int64_t half_width; /* j, in steps */
    int64_t fewest;     /* rates, or rows for TITIPy */
} window;

/* Refuses a window with j < 1. */
CHECKED bool window_of(double width_s, int64_t step_us, window_rule rule, window *w, failure *why);

/* Each holds one element a sample. */
typedef struct {
    double *rate, *index, *mean_rate, *mean_value, *rate_count;
} window_results;

/* Times rise; NaN is missing. The cost does not depend on the window's width, and a huge value
 * leaves no trace in the windows that do not hold it. */
CHECKED bool slide_window(const int64_t *time_us, const double *value, size_t count, window w,
                          window_results out, failure *why);
