/* Records on their way from files to one clean day. */
#pragma once

#include "input/choices.h"
#include "missions/mission.h"
#include "missions/raw_records.h"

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
/* Sorts by time, then link. Until the year 2199 it fits 63 bits. */
INLINE int64_t record_key(const records *r, record_links links, size_t i) {
    return r->time_us[i] * MOST_LINKS + link_rank_at(links, i);
}

typedef struct {
    size_t conflicts; /* repeats of a time that were at another place, or had other values */
    size_t without_link;
} dropped_records;

/* Keeps one satellite's records of one day, in order of time and then link, each once. */
CHECKED bool records_narrow(records *r, satellite_day id, dropped_records *dropped, failure *why);
/* Keeps those that have a measurement. */
CHECKED bool records_drop_unmeasured(records *r, failure *why);
/* Those records, in that order, into `out`, which starts empty. */
CHECKED bool records_copy(const records *all, const uint32_t *order, size_t count, records *out,
                          failure *why);
