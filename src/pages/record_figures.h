/* The numbers of a run.json that pages show. What it lacks is NULL or NaN. */
#pragma once

#include "derive/quantities.h"
#include "store/run_record.h"

/* Adds the indices of all products that the day has or lacks. */
CHECKED bool add_indices_of_record(const json_t *record, quantity_list *indices, failure *why);

const json_t *index_in_record(const json_t *record, const quantity *index);
double highest_in_record(const json_t *record, const quantity *index);
/* What the index is worked out from, and how much of that was kept. */
quantity measured_for(const quantity *index);
double percent_kept(const json_t *record, const quantity *index);
