/* One satellite-day as a climatology sees it: its samples, and its entries for the ledger. */
#pragma once

#include "climate/samples.h"
#include "job/day.h"

/* What the days of a run share. */
typedef struct {
    job *j;
    drivers known;
    pthread_mutex_t mutex;
    json_t *long_checksums; /* by path, for files of many days; guarded by the mutex */
} day_reader;

void day_reader_free(day_reader *r);
/* Those that the selection needs for the plan's days. */
CHECKED bool load_selection_drivers(day_reader *r, const plan *p, failure *why);

/* A product's files, as the ledger lists them. */
CHECKED json_t *describe_day_inputs(day_reader *r, const source_list *sources, failure *why);

typedef struct {
    table_samples samples;
    json_t *entry; /* NULL if the product had no rows */
} counted_product;

/* Start from {0}. */
typedef struct {
    day_reader *reader;
    day *d;
    day_groups groups;
    counted_product *products; /* one for each of the day's inputs */
} counted_day;

/* Reads the products that have sources. Fails with IONTURB_ERROR_NO_DATA if none has rows. */
CHECKED bool read_counted_day(day_reader *r, day_inputs *in, counted_day *out, failure *why);
void counted_day_free(counted_day *c);
