/* The time step of a series, measured in its times: δt in the paper's equations. */
#pragma once

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
    int64_t from_us; /* it lasts until the next one begins; the first starts at INT64_MIN */
    int64_t step_us;
    bool uneven; /* then the step is the mean interval */
} cadence;

typedef LIST(cadence) cadence_list;

/* Within 10 % of the step. For a short step, within the millisecond that times are often rounded
 * to: 1/128 s then comes as 7 or 8 ms. */
static inline bool is_one_step(int64_t interval_us, int64_t step_us) {
    int64_t rounding_us = MIN(1000, step_us / 4);
    return llabs(interval_us - step_us) <= MAX(step_us / 10, rounding_us);
}

/* Whether two samples so far apart have a rate between them. */
static inline bool are_consecutive(int64_t interval_us, cadence c) {
    return c.uneven ? interval_us > 0 && interval_us <= 2 * c.step_us
                    : is_one_step(interval_us, c.step_us);
}

/* Where each sample stands for a window, counted from the first: its time slot, or for uneven data
 * its time. See `window.reach`. */
void place_samples(const int64_t *time_us, size_t count, cadence c, int64_t *place);

/* Finds the step in times that rise, and splits the series where it changes. Gives at least one
 * cadence. `native_us` lists the instrument's own steps, usual one first, ended by 0: they are
 * kept where the data agree with them. */
CHECKED bool find_cadences(const int64_t *time_us, size_t count, const int64_t *native_us,
                           cadence_list *found, failure *why);

/* The same for the epochs of several links, given the times of the link that has the most. Links
 * that share an epoch may differ by a few ms; those that share none have the one link's step. */
CHECKED bool find_link_cadences(const int64_t *epoch_us, size_t epochs, const int64_t *link_us,
                                size_t link_count, const int64_t *native_us, cadence_list *found,
                                failure *why);

/* The end of the samples, from `first` on, that belong to cadence number `c`. */
size_t end_of_cadence(const cadence_list *list, size_t c, const int64_t *time_us, size_t first,
                      size_t count);
