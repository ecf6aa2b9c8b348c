/* One product's results for one satellite-day, as columns.
 *
 * LP has a row for each epoch. TEC has a row for each GPS satellite in view; its rows are stored
 * satellite by satellite, and what they share at an epoch is stored once. */
#pragma once

#include "index/cadence.h"
#include "input/records.h"
#include "table/columns.h"

/* The rows of one GPS satellite, or all rows of LP. */
typedef struct {
    int prn;
    size_t first, count;
} series;

typedef struct ionturb_table {
    product kind;
    char satellite;
    int day;
    tec_kind tec;
    bool simulated;
    size_t rows, epochs;
    int64_t *epoch_us;
    uint32_t *epoch_of_row, *row_by_time; /* NULL for LP, where both are the identity */
    double *values[COLUMN_COUNT];         /* NULL for what table_read derives, or is missing */
    size_t series_count;
    series series[MOST_PRNS];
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

typedef enum {
    ROWS_AS_STORED,
    ROWS_BY_TIME,
    EPOCHS /* only for the columns of an epoch */
} row_order;

void table_read(const table *t, column_id id, row_order order, size_t first, size_t count,
                double *out);
