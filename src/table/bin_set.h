/* The bins of any number of quantities on one grid, in the order in which they are written. */
#pragma once

#include "base/calendar.h"
#include "base/memory.h"
#include "index/bins.h"

typedef struct {
    stamp name;
    bin *bins; /* MOST_CELLS of them, or NULL */
} named_bins;

typedef LIST(named_bins) bin_set;
void bin_set_free(bin_set *set);

/* Adds an entry without bins if the name is new, which may move the others. */
CHECKED named_bins *bin_set_entry(bin_set *set, const char *name, failure *why);
/* NULL for none. */
named_bins *bin_set_find(const bin_set *set, const char *name);
const bin *bins_named(const bin_set *set, const char *name);
