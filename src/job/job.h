/* What all the work of one call into the library shares. */
#pragma once

#include "base/parallel.h"
#include "geo/igrf.h"
#include "input/long_files.h"
#include "options/options.h"

typedef struct {
    const ionturb_options *options;
    settings settings;
    team workers;
    messenger messages;
    igrf_table *igrf;
    char igrf_name[32];
    long_files long_files;
    bool reads_results; /* day folders count as inputs */
    atomic_bool strict; /* the first failure ends the call, instead of being reported */

    /* Guarded by the messenger. */
    size_t failures;
    failure first_failure, last_failure;
} job;

/* `options` may be NULL. Free the job whether this succeeds or not. */
CHECKED bool job_start(job *j, const ionturb_options *options, unsigned command, failure *why);
void job_free(job *j);

/* For a day or file that failed while the others go on. False if they cannot. */
CHECKED bool job_report(job *j, const failure *why);
/* False, with IONTURB_ERROR_PARTIAL, if anything was reported. */
CHECKED bool job_went_well(const job *j, failure *why);
