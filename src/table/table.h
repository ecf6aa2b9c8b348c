/* One product's results for one satellite-day, as a list of columns.
 *
 * A track has a row for each epoch. Links have a row for each transmitter in view; their rows are
 * stored link by link, and what they share at an epoch is stored once. */
#pragma once

#include "index/cadence.h"
#include "table/column_store.h"
#include "table/columns.h"
#include "table/link.h"
#include "table/notices.h"

typedef enum { SHAPE_TRACK, SHAPE_LINKS } table_shape;

/* The rows of one link, or all rows of a track. */
typedef struct {
    link_id link;
    size_t first, count;
} series;

typedef struct ionturb_table {
    const struct product *product;
    const struct satellite *satellite;
    table_shape shape;
    int day;
    bool simulated;
    const column *tec;   /* what COLUMN_TEC stands for */
    column_list columns; /* those that are written, in order */
    column_store stored; /* may hold more, and holds no views */

    size_t rows, epochs;
    int64_t *epoch_us;
    uint32_t *epoch_of_row, *row_by_time; /* NULL for a track, where both are the identity */
    LIST(series) series;
    LIST(size_t) cuts; /* rising rows whose rate to the next row is void: an arc ends there */
    cadence_list cadences;
    notices notes;
} table;

void table_free(table *t);

static inline size_t epoch_of(const table *t, size_t row) {
    return t->epoch_of_row ? t->epoch_of_row[row] : row;
}
static inline int64_t time_of_row(const table *t, size_t row) {
    return t->epoch_us[epoch_of(t, row)];
}
static inline size_t row_at_time(const table *t, size_t i) {
    return t->row_by_time ? t->row_by_time[i] : i;
}
const series *series_of_row(const table *t, size_t row);

static inline const column *table_resolve(const table *t, const column *c) {
    return c == &COLUMN_TEC ? t->tec : c;
}
/* The stored array, by row or, for a column of the epoch, by epoch. NULL if it is not stored. */
static inline double *table_values(const table *t, const column *c) {
    return stored_values(&t->stored, table_resolve(t, c));
}
/* Stores an array of the right length: unset, or all missing. */
CHECKED bool table_add(table *t, const column *c, failure *why);
CHECKED bool table_add_missing(table *t, const column *c, failure *why);
/* Releases the arrays that those columns do not need. */
void table_keep_only(table *t, const column_list *needed);

typedef enum {
    ROWS_AS_STORED,
    ROWS_BY_TIME,
    EPOCHS /* only for the columns of an epoch */
} row_order;

/* Any column but a vector. What the table lacks is NaN. */
void table_read(const table *t, const column *c, row_order order, size_t first, size_t count,
                double *out);

/* Any column but a vector, whole and by row. It is copied only if it is not stored that way. */
typedef struct {
    const double *values;
    double *copy;
} row_values;
CHECKED bool values_by_row(const table *t, const column *c, row_values *out, failure *why);
static inline void row_values_free(row_values *v) { release_at(&v->copy); }
