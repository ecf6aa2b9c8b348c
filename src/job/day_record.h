/* Makes a day's run.json, and tells the user what is in it. */
#pragma once

#include "job/plan.h"
#include "store/run_record.h"

/* All that is known before the work: program, settings and inputs. */
CHECKED json_t *start_run_record(const job *j, const day_inputs *in, failure *why);
/* Adds a product's summary or, for NULL, the reason for its absence. */
void add_product(json_t *record, const product_inputs *of, json_t *summary);

void tell_summary(job *j, const json_t *record, const char *day_folder, bool in_full);
