/* What a HAPI server says of a dataset. */
#pragma once

#include "base/json.h"
#include "missions/names.h"

typedef struct {
    /* The first and the last record. An empty dataset stops before it starts. */
    int64_t start_us, stop_us;
    buffer parameters; /* those that we read, in the dataset's order, with commas */
    buffer header;     /* a CSV header line for a reply with those */
} hapi_dataset;

CHECKED bool parse_hapi_info(const json_t *info, const product *kind, hapi_dataset *d,
                             failure *why);
void hapi_dataset_free(hapi_dataset *d);
