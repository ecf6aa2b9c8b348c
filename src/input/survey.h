/* Finds out which satellite-days a file holds, at little cost: only its times are read. A ZIP
 * member with one of ESA's names is not even inflated; loading checks later that it told the truth.
 */
#pragma once

#include "input/source.h"

typedef enum {
    FILE_NOT_DATA,
    FILE_OTHER_PRODUCT, /* sound data that we have no use for */
    FILE_UNFINISHED,    /* a download */
    FILE_BROKEN,
    FILE_INCOMPLETE /* its sources are listed, since other files may make up for what it lacks */
} file_trouble_kind;

/* Why a file, or a member, is of no use. */
typedef struct {
    file_trouble_kind kind;
    bool is_ours;            /* its name or content is that of one of our products */
    bool is_named_like_data; /* by its ending */
    bool is_member;
    product_name name; /* what it should have held; its kind is NULL where that is not known */
    ionturb_status status;
    char *message; /* names the file */
} file_trouble;

typedef struct {
    source_list sources;
    source_list companions; /* their `name` has a span, but no satellite */
    LIST(file_trouble) troubles;
} findings;

void findings_free(findings *f);

/* Adds a source for each product, day and satellite in the file, and a trouble for what is of no
 * use. Fails only if it is interrupted, or memory runs out. `given` must outlive the sources. */
CHECKED bool survey_file(const char *file, const input_settings *given, team *workers,
                         findings *found, failure *why);

/* The first member that is a dataset or has a reader, for `info` and `dump`; or the file itself. */
CHECKED bool find_first_data(const char *file, source_bytes *out, size_t *others, failure *why);
