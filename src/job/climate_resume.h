/* Whether a stored climatology may be carried on. What is in its histograms cannot be taken out
 * again, so each of its days must still be wanted, and must still give what it gave. */
#pragma once

#include "job/climate_day.h"

/* `wanted` is the ledger that this run would start with. Days whose files have changed are read
 * again, and if they give the same samples their entries are brought up to date. */
CHECKED bool check_resumable(day_reader *reader, const plan *p, const json_t *wanted,
                             climate *stored, const char *shard_name, failure *why);
