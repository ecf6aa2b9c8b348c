/* From a file's bytes to records. Messages leave the file's name to the caller. */
#pragma once

#include "base/buffer.h"
#include "base/parallel.h"
#include "input/records.h"

typedef struct {
    const char *file_name;
    field_set fields; /* times, and satellites where given, are always read */
    bool one_day;     /* a hint: records of other days may be left out */
    int day;
    team *workers;
} read_request;

typedef struct {
    records all;       /* all.from is NULL for another product; then nothing else is set */
    bool is_export;    /* from VirES */
    product_name name; /* as the file's own attributes have it; else its kind is PRODUCT_OTHER */
    char satellite;    /* likewise; else 0 */
} reading;

static inline void reading_free(reading *r) { records_free(&r->all); }

CHECKED bool read_cdf(bytes content, const read_request *request, reading *out, failure *why);

/* A VirES export, in any encoding and dialect. */
bool looks_like_vires_csv(bytes content);
CHECKED bool read_csv(bytes content, const read_request *request, reading *out, failure *why);
/* Its columns, for `info`. */
CHECKED bool print_csv_contents(bytes content, FILE *out, failure *why);
