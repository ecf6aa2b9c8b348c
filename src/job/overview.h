/* What lies beside the day folders and sums them up: the index page and the figures of ranges. */
#pragma once

#include "job/plan.h"

typedef struct {
    satellite_day id;
    bool has_no_data; /* as opposed to having failed */
    char reason[REASON_SIZE];
} unmade_day;

typedef struct {
    LIST(unmade_day) days;
    size_t without_data;
} unmade_days;

void unmade_days_add(unmade_days *unmade, satellite_day id, const failure *why);
static inline void unmade_days_free(unmade_days *unmade) { release_at(&unmade->days.items); }

/* After a run of those days. A range gets its figures and the page. Whatever the run was, a page or
 * figure that is there already is brought up to date. Gives the page's path. */
CHECKED bool write_overview(job *j, const day_request *days, bool is_range, unmade_days *unmade,
                            path *page, failure *why);
