/* Records on their way from files to one clean day. */
#pragma once

#include "missions/mission.h"
#include "missions/raw_records.h"

/* The satellite's code, where a file has one for each record. */
extern const column COLUMN_SPACECRAFT;

/* Fill values become NaN and kilometres metres. Call it once for each column that was read. */
void tidy_values(const column *c, double *values, size_t count);
/* To the product's grain. */
void records_round_times(records *r);

/* Each record's link. On a track all have the rank 0. */
typedef struct {
    const double *prn, *system;
} record_links;
static inline record_links links_of(const records *r) {
    return (record_links){record_values(r, &COLUMN_PRN), record_values(r, &COLUMN_SYSTEM)};
}
static inline bool has_usable_link(record_links links, size_t i) {
    return (!links.prn || (links.prn[i] >= 0 && links.prn[i] < MOST_PRNS)) &&
           (!links.system || (links.system[i] >= 0 && links.system[i] < LINK_SYSTEMS));
}
static inline int link_rank_at(record_links links, size_t i) {
    link_system system = links.system ? (link_system)(int)links.system[i] : SYSTEM_GPS;
    return link_rank((link_id){system, links.prn ? (int)links.prn[i] : 0});
}

/* Keeps one satellite's records of one day, in order of time and then link, each once. Reports how
 * many repeats that it dropped had other values. */
CHECKED bool records_narrow(records *r, satellite_day id, size_t *conflicts, failure *why);

/* One satellite's records of one day, as they come, into `out`, which starts empty. */
CHECKED bool records_copy_day(const records *all, satellite_day id, records *out, failure *why);

/* Adds the records of `lesser` that `r` does not have. Both are narrowed. `lesser` is used up. */
CHECKED bool records_merge(records *r, records *lesser, failure *why);
