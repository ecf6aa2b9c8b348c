/* Records of one product as arrays, on their way from files to one clean day. */
#pragma once

#include "derive/method.h"
#include "table/notices.h"

enum { MOST_RECORDS = 20000000, MOST_PRNS = 256 };

typedef struct {
    const baseline *from;
    bool simulated;
    size_t count;
    int64_t *time_us;
    double *values[FIELD_COUNT]; /* NULL for what the file lacks, or was not asked for */
} records;

void records_free(records *r);

/* Fill values become NaN and kilometres metres. Call it once for each field that was read. */
void records_tidy_field(records *r, field f);

/* Keeps one satellite's records of one day, in order of time and then PRN, each once. Reports how
 * many repeats that it dropped had other values. */
CHECKED bool records_narrow(records *r, char satellite, int day, size_t *conflicts, failure *why);

/* One satellite's records of one day, as they come, into `out`, which starts empty. */
CHECKED bool records_copy_day(const records *all, char satellite, int day, records *out,
                              failure *why);

/* Rejected values become NaN; their rows stay. */
CHECKED bool records_apply_flags(records *r, const method *m, failure *why);

/* Adds the records of `lesser` that `r` does not have. Both are narrowed. `lesser` is used up. */
CHECKED bool records_merge(records *r, records *lesser, failure *why);
