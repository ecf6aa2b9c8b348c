/* The arrays of any number of columns. The store owns them. Start from {0}. */
#pragma once

#include "table/column.h"

typedef struct {
    const column *of;
    double *values;
} stored_column;

typedef LIST(stored_column) column_store;

void column_store_free(column_store *store);
/* NULL if it is not there. */
double *stored_values(const column_store *store, const column *c);
/* Takes over `values`, also on failure, in place of any that the column had. NULL fails without a
 * message of its own, so the result of `allocate` can be passed as it is. */
CHECKED bool store_column(column_store *store, const column *c, double *values, failure *why);
/* Hands the array over to the caller. NULL if it is not there. */
CHECKED double *take_column(column_store *store, const column *c);
