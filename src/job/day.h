/* One satellite-day, from its sources to its tables. */
#pragma once

#include "geo/magnetic.h"
#include "job/plan.h"
#include "table/table.h"

typedef struct {
    job *j;
    day_inputs *in;
    table tables[PRODUCT_COUNT]; /* without rows where the product is absent */
    magnetic_day model;
    pthread_mutex_t model_mutex;
} day;

/* Large, so it lives on the heap. */
CHECKED day *day_new(job *j, day_inputs *in, failure *why);
void day_delete(day **d);
#define OWNED_DAY __attribute__((cleanup(day_delete)))

/* Computes both products side by side. `then`, which may be NULL, is called for each that has
 * rows, as soon as it is ready and on its thread. Fails if neither has any. */
typedef bool table_handler(void *context, day *d, table *t, failure *why);
CHECKED bool compute_day(day *d, table_handler *then, void *context, failure *why);

void tell_notices(const day *d, const table *t);
