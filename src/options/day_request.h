/* Days and satellites as they are typed: "2015-03-17 A", "20150317A", "2015-03..2015-06 A,C",
 * "yesterday GRACE-FO-1". */
#pragma once

#include "missions/mission.h"

typedef LIST(satellite_day) day_request;
static inline void day_request_free(day_request *r) { release_at(&r->items); }

/* False if the words are better taken as paths. */
bool names_days(const char *const *words, size_t count);
/* Sorted, without repeats. A range, a month or a year is cut down to the mission so far. `given`,
 * which may be NULL, serves where the words name no satellite. */
CHECKED bool parse_day_request(const char *const *words, size_t count, const satellite *given,
                               int today, day_request *days, failure *why);
/* If the words are dates without any satellite: the earliest day and the latest. */
bool names_only_dates(const char *const *words, size_t count, int today, int *first_day,
                      int *last_day);

/* Among paths, a word that is none and does not look like one is a slip: `--te-flags 20 10`. */
CHECKED bool refuse_stray_words(const char *const *words, size_t count, failure *why);
