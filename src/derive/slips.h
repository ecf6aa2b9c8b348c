/* Keeps cycle slips from passing for turbulence. These fill in the table's `cuts`. */
#pragma once

#include "derive/derivation.h"
#include "table/arc_columns.h"

/* For a product that numbers its arcs. */
extern const derivation CUT_AT_ARC_ENDS;
/* For one that has its own COLUMN_SLIP: keeps those within the TEC that is used, and counts them.
 */
extern const derivation COUNT_SLIPS;
/* For any other links: gives COLUMN_SLIP, and cuts there with --reject-steps. */
extern const derivation FIND_LONE_STEPS;

/* Makes the rates of those rows missing. rate[0] is that of row `first`. */
void void_cut_rates(const table *t, size_t first, size_t count, double *rate);
