/* How a file's records are spread over satellites and days. */
#pragma once

#include "input/records.h"
#include "missions/names.h"

typedef struct {
    size_t count;
    int64_t first_us, last_us;
    size_t start; /* in `order` */
} day_count;

typedef struct {
    int first_day;
    size_t day_count;
    satellite_list satellites; /* as they come; one NULL if the records do not tell theirs */
    day_count *cells;          /* satellite by satellite, day by day */
    uint32_t *order;           /* the records, cell by cell; NULL until census_order */
    size_t in_leap_second, without_time, without_satellite;
} census;

CHECKED bool take_census(const records *r, census *c, failure *why);
void census_free(census *c);
CHECKED bool census_order(const records *r, census *c, failure *why);

static inline int census_last_day(const census *c) { return c->first_day + (int)c->day_count - 1; }
/* An empty one if there are no such records. */
day_count census_of_day(const census *c, satellite_day id);

/* Whether those records only stray over a midnight: the last of an export that ends at 00:00:00, a
 * leap second, or a clock that is a little early. They must found no day of their own, which would
 * take the place of that day's real results. `name` is NULL unless it tells the file's days. */
bool is_fringe(const census *c, const product_name *name, satellite_day id);
