/* run.json: what went into a day, how, and what came out. docs/output.md describes it. */
#pragma once

#include "base/json.h"
#include "missions/mission.h"

enum { DAY_FORMAT_VERSION = 1 };

/* Refuses a newer format. */
CHECKED json_t *read_run_record(const char *day_folder, failure *why);
CHECKED bool day_in_record(const json_t *record, satellite_day *id);
/* Those that it has, and those that it calls absent. */
CHECKED bool products_in_record(const json_t *record, product_list *products, failure *why);

/* The product's summary; NULL if the day lacks it. */
json_t *product_in_record(const json_t *record, const product *kind);
/* Why it lacks it; else "". */
const char *absence_in_record(const json_t *record, const product *kind);
/* A product that was kept from an earlier run has settings of its own. */
const json_t *settings_in_record(const json_t *record, const product *kind);
/* A new array. */
json_t *inputs_in_record(const json_t *record, const product *kind);

/* "LP version 0701, window 10 s" */
void describe_product(const json_t *record, const product *kind, const json_t *summary,
                      buffer *out);
