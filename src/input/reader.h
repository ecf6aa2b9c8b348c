/* From a file's bytes to records. Messages leave the file's name to the caller. */
#pragma once

#include "base/buffer.h"
#include "base/parallel.h"
#include "input/records.h"
#include "missions/names.h"

typedef struct {
    const char *file_name;
    const column_list *columns; /* or NULL; times, and satellites where given, are always read */
    bool all_columns;
    bool one_day; /* a hint: records of other days may be left out */
    int day;
    team *workers;
} read_request;

static inline bool is_requested(const read_request *request, const column *c) {
    return request->all_columns || column_list_has(request->columns, c);
}

typedef struct {
    records all;                /* all.from is NULL for another product; then nothing else is set */
    bool is_export;             /* from VirES */
    product_name name;          /* as the file's own attributes have it; else its kind is NULL */
    const satellite *satellite; /* likewise; else NULL */
} reading;

static inline void reading_free(reading *r) { records_free(&r->all); }

CHECKED bool read_cdf(bytes content, const read_request *request, reading *out, failure *why);

/* A VirES export, in any encoding and dialect. */
bool looks_like_vires_csv(bytes content);
CHECKED bool read_csv(bytes content, const read_request *request, reading *out, failure *why);
/* Its columns, for `info`. */
CHECKED bool print_csv_contents(bytes content, FILE *out, failure *why);
