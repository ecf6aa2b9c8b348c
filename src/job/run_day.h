/* One satellite-day, from its inputs to its folder. */
#pragma once

#include "fetch/receipt.h"
#include "job/plan.h"

/* `skipped` says that the folder was already complete, with the same inputs and settings. */
CHECKED bool run_day(job *j, day_inputs *in, bool is_only_day, bool *skipped, failure *why);
/* Whether run_day would skip the day, given the files of these receipts. If so, it says the same.
 */
bool day_is_made_from(job *j, satellite_day id, const receipts *inputs, bool is_only_day);
