/* What the survey has found among the inputs. */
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

/* The lengths of its lists, so that what is added later can be taken back. */
typedef struct {
    size_t sources, companions, troubles;
} findings_mark;

findings_mark mark_findings(const findings *f);
void take_back_findings(findings *f, findings_mark since);
