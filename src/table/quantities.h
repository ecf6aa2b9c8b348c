/* The six quantities that are binned and drawn. */
#pragma once

#include "index/bins.h"
#include "table/table.h"

typedef enum {
    QUANTITY_RODI,
    QUANTITY_ROTEI,
    QUANTITY_ROTI,
    QUANTITY_NE,
    QUANTITY_TE,
    QUANTITY_TEC,
    QUANTITY_COUNT
} quantity;
enum { INDEX_COUNT = 3 }; /* the first three are the indices */

/* NULL-terminated. */
extern const char *const QUANTITY_NAMES[QUANTITY_COUNT + 1];

static inline product product_of(quantity q) {
    return q == QUANTITY_ROTI || q == QUANTITY_TEC ? PRODUCT_TEC : PRODUCT_LP;
}
column_id column_of(quantity q, tec_kind tec);

/* Where each row's values belong: at the satellite for LP, at the pierce point for TEC. */
typedef struct {
    const double *lat_deg, *lon_deg, *qd_lat_deg, *mlt_h;
} places;
places places_of(const table *t);

static inline const double *values_of(const table *t, quantity q) {
    return t->values[column_of(q, t->tec)];
}

/* Releases the columns that are neither a quantity nor its place. */
void keep_only_quantities(table *t);

/* Each row's cell. Release the result. */
CHECKED uint16_t *cells_of_rows(const table *t, grid_kind g, failure *why);

/* MOST_CELLS bins for each quantity, or NULL. */
typedef struct {
    bin *of[QUANTITY_COUNT];
} bin_set;
void bin_set_free(bin_set *set);
