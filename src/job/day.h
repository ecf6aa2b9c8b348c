/* One satellite-day, from its sources to its tables. */
#pragma once

#include "derive/day_field.h"
#include "derive/quantities.h"
#include "job/plan.h"

typedef struct {
    job *j;
    day_inputs *in;
    size_t table_count;
    table *tables; /* one for each of in->products; without rows where that is absent */
    day_field field;
} day;

/* Large, so it lives on the heap. */
CHECKED day *day_new(job *j, day_inputs *in, failure *why);
void day_delete(day **d);
#define OWNED_DAY __attribute__((cleanup(day_delete)))

static inline size_t place_of_table(const day *d, const table *t) {
    return (size_t)(t - d->tables);
}

/* Both are called for several products at once. */
typedef struct {
    /* Adds the columns that are wanted of the table, which is still empty. Only those are read and
     * worked out. NULL wants the whole table. */
    bool (*choose)(void *context, const day *d, table *t, column_list *wanted, failure *why);
    /* For each table that has rows, as soon as it is ready. May be NULL. */
    bool (*then)(void *context, day *d, table *t, failure *why);
    void *context;
} day_work;

/* Computes the products side by side. Fails if none has rows. */
CHECKED bool compute_day(day *d, day_work work, failure *why);

/* The table's quantities, as the settings have them. */
CHECKED bool add_table_quantities(const settings *s, const table *t, quantity_list *list,
                                  failure *why);
/* Wants those, and their places. */
CHECKED bool want_quantities(const settings *s, const table *t, column_list *wanted, failure *why);
/* The same, and the columns that are written, which it sets in the table. */
CHECKED bool want_whole_table(const settings *s, table *t, column_list *wanted, failure *why);

void tell_notices(const day *d, const table *t);
