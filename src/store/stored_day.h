/* What a day's folder holds already, and whether that still stands. */
#pragma once

#include "store/inventory.h"
#include "store/run_record.h"

typedef struct {
    json_t *record; /* NULL if there is none */
    satellite_day id;
    inventory files; /* see inventory_check */
} stored_day;

/* A folder without a record, or none at all, is no failure. */
CHECKED bool stored_day_open(stored_day *old, const char *folder, failure *why);
void stored_day_free(stored_day *old);

/* Whether a run would change nothing. `wanted` has the settings and inputs of a new record. */
bool stored_day_is_current(const stored_day *old, const json_t *wanted);

bool file_is_of_product(const char *name, const product *kind);
/* Its tables and the bins are intact. Figures and pages do not count: people clear those away. */
bool stored_product_is_sound(const stored_day *old, const product *kind);

/* Whether the stored results of the table's product hold data that could not be made again once
 * the table has replaced them. `record` and `summary` are the new ones. */
bool replacing_loses_data(const stored_day *old, const json_t *record, const table *t,
                          const json_t *summary);
