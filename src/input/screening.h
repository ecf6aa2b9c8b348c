/* Rejects values by their flags. A rejected value becomes NaN; its row stays. */
#pragma once

#include "missions/raw_records.h"

typedef struct {
    flag_codes probes, density, temperature; /* the good codes; 0: as the baseline has it */
    bool whole_numbers;                      /* TITIPy cuts the plasma's values to those first */
} screening;

/* Those of `wanted` that are the raw form of another column get its values first. */
CHECKED bool screen_records(records *r, const screening *rule, const column_list *wanted,
                            failure *why);
/* For flags that came in another file than their values. Rows that have no flag are kept. */
void screen_joined_records(records *r, const screening *rule);
