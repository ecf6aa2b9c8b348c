/* Days and satellites as they are typed: "2015-03-17 A", "20150317A", "2015-03..2015-06 A,C". */
#pragma once

#include "missions/mission.h"

typedef LIST(satellite_day) day_request;
static inline void day_request_free(day_request *r) { release_at(&r->items); }

/* False if the words are better taken as paths. */
bool names_days(const char *const *words, size_t count);
/* Sorted, without repeats. A month or a year is cut down to the mission so far. */
CHECKED bool parse_day_request(const char *const *words, size_t count, int today, day_request *days,
                               failure *why);
