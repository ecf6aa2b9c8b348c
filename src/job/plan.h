/* The satellite-days of a job, and where their data is. */
#pragma once

#include "fetch/fetcher.h"
#include "input/source.h"
#include "job/job.h"
#include "job/plan_files.h"
#include "missions/labels.h"
#include "options/day_request.h"

typedef struct {
    day_request days;   /* of this shard */
    day_request spoilt; /* left out, since one of their files cannot be used */
    bool remote;
    local_inputs local; /* empty if it is remote */
} plan;

/* `inputs` are paths, or days and satellites. Files that cannot be used are reported, and the days
 * that they name are left out. */
CHECKED bool make_plan(job *j, const char *const *inputs, size_t count, plan *p, failure *why);
CHECKED bool plan_downloads(job *j, const char *const *inputs, size_t count, plan *p, failure *why);
void plan_free(plan *p);

typedef struct {
    const product *kind; /* that of its best source */
    source_list sources;
    char absence[REASON_SIZE]; /* why it has none */
} product_inputs;

/* One satellite-day, ready to be read. */
typedef struct {
    satellite_day id;
    stamp name;
    LIST(product_inputs) products; /* the satellite's usual ones, and any other that has sources */
    bool downloaded;
} day_inputs;

void day_inputs_free(day_inputs *in);
bool has_sources(const day_inputs *in);
CHECKED bool gather_local(const plan *p, satellite_day id, day_inputs *in, failure *why);
/* Fails with IONTURB_ERROR_NO_DATA and the reasons. */
CHECKED bool fail_without_data(const day_inputs *in, failure *why);
