/* A table's steps in time, and its windows. */
#pragma once

#include "derive/derivation.h"

/* Fills in the table's cadences, and tells of those that are not the product's usual one. */
extern const derivation FIND_STEPS;

/* The one in force at that time. */
cadence cadence_at(const table *t, int64_t unix_us);

/* What the user gave. Else the default, or ten steps where that would be too short. */
double window_width_s(const method *m, const product *p, int64_t step_us);
CHECKED bool window_for(const table *t, const method *m, cadence steps, window *w, failure *why);

/* Rows of one series that have one step. No window reaches beyond them. */
typedef struct {
    size_t first, count;
    const int64_t *time_us; /* of those rows */
    cadence steps;
} stretch;

/* Series are worked on side by side. */
typedef bool stretch_work(const derive_context *with, const table *t, stretch rows, failure *why);
CHECKED bool for_each_stretch(const derive_context *with, const table *t, stretch_work *work,
                              failure *why);
