/* Makes a day's run.json, and tells the user what is in it. */
#pragma once

#include "derive/quantities.h"
#include "fetch/receipt.h"
#include "job/plan.h"
#include "store/run_record.h"

/* All that is known before the work: program, settings and inputs. */
CHECKED json_t *start_run_record(const job *j, const day_inputs *in, failure *why);
/* The same for files that are gone, with just enough to tell whether a stored day is of them. */
CHECKED json_t *start_record_of_receipts(const job *j, satellite_day id, const receipts *files,
                                         failure *why);
/* A product's entry: its summary, what made it, what it covers, and which bins are its own. */
CHECKED json_t *describe_results(const json_t *record, const table *t, const method *m,
                                 const quantity_list *binned, failure *why);

void add_results(json_t *record, const product *kind, json_t *summary);
void add_absence(json_t *record, const product *kind, const char *reason);
/* The one or, if `summary` is NULL, the other. */
void add_product(json_t *record, const product_inputs *of, json_t *summary);

void tell_summary(job *j, const json_t *record, const char *day_folder, bool in_full);
