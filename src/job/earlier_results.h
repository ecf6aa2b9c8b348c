/* A run must not wipe out results that it does not make itself. */
#pragma once

#include "base/messenger.h"
#include "store/day_folder.h"
#include "store/stored_day.h"
#include "table/bin_set.h"

typedef struct {
    const stored_day *old; /* with its files checked */
    const day_folder *folder;
    messenger *messages;
    /* Why they must not simply go; else NULL. It completes "the earlier results ...". */
    const char *_Atomic reason_to_stay;
} earlier_results;

/* For each new table, on its own thread. `record` and `summary` are the new ones. */
void weigh_earlier_results(earlier_results *e, const json_t *record, const table *t,
                           const json_t *summary);
/* Products that the new record lacks go into it, into the bins and into the new folder, unless they
 * are damaged. */
CHECKED bool keep_earlier_products(earlier_results *e, json_t *record, bin_set *bins, failure *why);
/* Once the new results are listed: if there is a reason, the earlier ones go below Previous/. */
CHECKED bool save_earlier_results(const earlier_results *e, failure *why);
