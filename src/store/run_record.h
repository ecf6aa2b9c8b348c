/* run.json: what went into a day, how, and what came out. docs/output.md describes it. */
#pragma once

#include "base/json.h"
#include "missions/mission.h"

enum { DAY_FORMAT_VERSION = 2 };

/* Refuses a newer format. */
CHECKED json_t *read_run_record(const char *day_folder, failure *why);
CHECKED bool day_in_record(const json_t *record, satellite_day *id);
/* Those that it has, and those that it calls absent. */
CHECKED bool products_in_record(const json_t *record, product_list *products, failure *why);

/* The product's summary; NULL if the day lacks it. */
json_t *product_in_record(const json_t *record, const product *kind);
/* The product that the day has under that name; NULL if there is none of that name. */
const product *kind_in_record(const json_t *record, const satellite *s, const char *name);
/* Why it lacks it; else "". */
const char *absence_in_record(const json_t *record, const product *kind);
/* What made that product, which need not be the day's last run. */
const json_t *settings_in_record(const json_t *record, const product *kind);
const char *version_in_record(const json_t *record, const product *kind);
/* A new array. */
json_t *inputs_in_record(const json_t *record, const product *kind);

/* Adds "checksum", of all the rest. It does not depend on how the JSON is laid out. */
CHECKED bool seal_record(json_t *record, failure *why);
bool record_is_sealed(const json_t *record);

/* "LP version 0701, window 10 s" */
void describe_product(const json_t *record, const product *kind, const json_t *summary,
                      buffer *out);
