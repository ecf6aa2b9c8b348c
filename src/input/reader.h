/* From a dataset to one product's records. Messages leave the file's name to the caller. */
#pragma once

#include "input/identify.h"
#include "input/records.h"

typedef struct {
    const char *file_name;
    const column_list *columns; /* or NULL; times, and satellites where given, are always read */
    bool all_columns;
    team *workers;
} read_request;

typedef struct {
    records all;   /* all.from is NULL for another product */
    notices notes; /* they do not name the file */
} reading;

static inline void reading_free(reading *r) { records_free(&r->all); }

/* The shape of every variable is checked, wanted or not, so that all commands refuse the same
 * files. The binding must lack nothing for good. Free the reading whether this succeeds or not. */
CHECKED bool read_product(const identified_file *f, const binding *b, const read_request *request,
                          reading *out, failure *why);

/* The first product in those bytes, which must lack nothing. */
CHECKED bool read_content(bytes content, const read_request *request, reading *out, failure *why);
