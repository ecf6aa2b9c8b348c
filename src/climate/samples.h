/* What one table gives a climatology. It is sorted apart from the shared state, and goes in only
 * once all of its day has been read. */
#pragma once

#include "base/parallel.h"
#include "climate/climate.h"

typedef LIST(subject) subject_list;
static inline void subject_list_free(subject_list *list) { release_at(&list->items); }
/* What a climatology counts of that product: maybe nothing. */
CHECKED bool add_subjects_of_product(const selection *s, const product *p, subject_list *list,
                                     failure *why);
bool counts_product(const selection *s, const product *p);
/* The columns that it needs for that. */
CHECKED bool want_sample_columns(const selection *s, const table *t, column_list *wanted,
                                 failure *why);

/* Neighbouring rows mostly share a bin, so they go in by runs. */
typedef struct {
    uint32_t first, count, cell, group;
} row_run;
typedef LIST(row_run) run_list;

/* Borrows from its table. Start from {0}. */
typedef struct {
    subject_list subjects;
    row_values *values; /* for each subject */
    run_list runs[MOST_GRIDS];
    uint32_t checksum; /* of all that */
    bool slow_roti_left_out;
} table_samples;

void table_samples_free(table_samples *s);

/* Blanks the table's ROTI where it comes from slow data that is not wanted. */
CHECKED bool sort_samples(const selection *select, const method *m, const day_groups *groups,
                          table *t, table_samples *out, failure *why);
/* If this fails, some of them are in. */
CHECKED bool climate_add(climate *c, const table_samples *s, team *workers, failure *why);
