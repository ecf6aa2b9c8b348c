/* What a reader of a climatology should know about the days in it. */
#pragma once

#include "climate/climate.h"

/* Adds to a ledger's entry what may set that table apart from those of other days. `inputs` are
 * as in the entry. */
void describe_table(const table *t, bool slow_roti_left_out, const json_t *inputs, json_t *entry);

/* A list of texts. The ledger must be sorted. */
json_t *climate_notices(const climate *c);

/* The kind of TEC in all its links; that of the settings if they differ. */
const column *tec_of_climate(const climate *c);

/* Of a merge: how many of a run's shards it holds. False if it is not from shards, or has all. */
bool lacks_shards(const json_t *ledger, size_t *held, size_t *expected);
