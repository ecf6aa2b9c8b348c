/* The time step of a series, taken from its times. */
#pragma once

#include "base/memory.h"

typedef struct {
    int64_t from_us; /* it lasts until the next one begins; the first starts at INT64_MIN */
    int64_t step_us;
} cadence;

typedef LIST(cadence) cadence_list;

/* Within 10 % of the step. */
static inline bool is_one_step(int64_t interval_us, int64_t step_us) {
    return interval_us * 10 >= step_us * 9 && interval_us * 10 <= step_us * 11;
}

/* Finds the commonest step in times that rise. `native_us` lists the instrument's own steps, usual
 * one first, ended by 0: where three or more of one of those follow each other, they count too,
 * and the series is split where its step changes. Gives at least one cadence. */
CHECKED bool find_cadences(const int64_t *time_us, size_t count, const int64_t *native_us,
                           cadence_list *found, failure *why);
