/* Numbers that the user has chosen for quantities: colour scales, thresholds. */
#pragma once

#include "base/calendar.h"
#include "base/json.h"
#include "table/column.h"

enum { MOST_NAMED_RANGES = 64 };

/* A single number is a range with equal ends. */
typedef struct {
    size_t count;
    struct {
        stamp name;
        range ends;
    } item[MOST_NAMED_RANGES];
} named_ranges;

/* NULL if nothing was chosen. */
const range *range_named(const named_ranges *all, const char *name);
/* A later choice replaces an earlier one. */
CHECKED bool set_named_range(named_ranges *all, const char *name, range ends, failure *why);

/* [low, high], or null if `low` is NaN. */
json_t *describe_range(range r);
