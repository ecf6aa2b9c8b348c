/* run.json: what went into a day, how, and what came out. docs/output.md describes it. */
#pragma once

#include "job/day.h"

enum { DAY_FORMAT_VERSION = 1 };

/* All that is known before the work: program, settings and inputs. */
CHECKED json_t *start_run_record(const job *j, const day_inputs *in, failure *why);
/* The entry for "products": counts, shares kept, strongest intervals, notices. */
CHECKED json_t *summarise_table(const table *t, const method *m, failure *why);
/* Takes over the summaries, of which either may be NULL. */
void add_products(json_t *record, const day_inputs *in, json_t *summaries[PRODUCT_COUNT]);

/* Refuses a newer format. */
CHECKED json_t *read_run_record(const char *day_folder, failure *why);
/* NULL if the day lacks it. */
json_t *product_in_record(const json_t *record, product kind);
/* A product that was kept from an earlier run has settings of its own. */
const json_t *settings_in_record(const json_t *record, product kind);
/* A new array. */
json_t *inputs_in_record(const json_t *record, product kind);
CHECKED bool day_in_record(const json_t *record, satellite_day *id);

/* "LP version 0701, window 10 s" */
void describe_product(const json_t *record, product kind, const json_t *summary, buffer *out);
void tell_summary(job *j, const json_t *record, const char *day_folder, bool in_full);
