/* From files and folders to a plan: what is used, what is passed over, and which days are lost. */
#pragma once

#include "input/survey.h"
#include "job/job.h"
#include "options/day_request.h"

typedef struct {
    findings found;          /* its sources are sorted; companions have joined their days */
    source_list stored;      /* the products of day folders, until they join those sources */
    day_request days;        /* all that the inputs have, or should have had, in order */
    LIST(product_name) lost; /* what the files that cannot be used should have held */
} local_inputs;

void local_inputs_free(local_inputs *in);

/* Reports what cannot be used. */
CHECKED bool find_local_inputs(job *j, const char *const *inputs, size_t count, local_inputs *out,
                               failure *why);
/* Half of a day's input would give results that look whole. */
bool is_spoilt(const local_inputs *in, satellite_day id);
/* The message about a download of that product and day that was not finished; else NULL. */
const char *unfinished_download(const local_inputs *in, satellite_day id, const product *kind);
