/* The method, applied to one product's records for one satellite-day. */
#pragma once

#include "geo/magnetic.h"
#include "table/table.h"

/* In this order. `t` starts zeroed but for its kind, satellite, day and notes. */

/* Moves the records, which it uses up, into columns; adds look angles and pierce points. */
CHECKED bool tabulate(records *r, const method *m, team *workers, table *t, failure *why);
/* Rates, indices, means and gradients. */
CHECKED bool add_indices(table *t, const method *m, team *workers, failure *why);
CHECKED bool add_magnetic(table *t, const method *m, const magnetic_day *model, team *workers,
                          failure *why);

double window_width_s(const method *m, product kind, int64_t step_us);
enum { SLOW_TEC_STEP_US = 10000000 };

/* Unset columns of the right length. */
CHECKED bool add_columns(table *t, const column_id *ids, size_t count, failure *why);
#define ADD_COLUMNS(t, why, ...)                                                                   \
    add_columns(t, (const column_id[]){__VA_ARGS__}, COUNT_OF(((column_id[]){__VA_ARGS__})), why)
