/* One product's records as a file has them, in any order and of any days. */
#pragma once

#include "missions/product.h"

typedef struct records {
    const product *product;
    const baseline *from;
    bool simulated;
    bool verbatim; /* as its baseline, unless another mission's satellite has borrowed that */
    size_t count;
    int64_t *time_us;
    column_store columns; /* without what the file lacks, or was not asked for */
} records;

static inline double *record_values(const records *r, const column *c) {
    return stored_values(&r->columns, c);
}

static inline void records_free(records *r) {
    release(r->time_us);
    column_store_free(&r->columns);
    *r = (records){0};
}
