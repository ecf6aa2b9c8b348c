/* The state of a climatology: a histogram for each subject, grid, group and bin, and a ledger of
 * the days in them. */
#pragma once

#include "climate/ledger.h"
#include "climate/selection.h"
#include "index/histogram_map.h"

typedef struct {
    subject of;
    double threshold; /* NaN if it has none */
    histogram_map cells[MOST_GRIDS][MOST_GROUPS];
} tally;

typedef struct {
    json_t *ledger;
    size_t groups, grid_count;
    axis_pair grids[MOST_GRIDS]; /* the usual ones first */
    /* First those that the settings name. Without --of, other products' own quantities follow as
     * their data comes, in the order of their names. */
    LIST(tally) tallies;
    size_t named_tallies;
} climate;

/* An empty one under that ledger, which it takes over. NULL counts as a lack of memory. */
CHECKED bool climate_start(climate *c, json_t *ledger, failure *why);
void climate_free(climate *c);

static inline json_t *climate_part(const climate *c, const char *key) {
    return json_object_get(c->ledger, key);
}
const char *climate_group_name(const climate *c, size_t group);

/* NULL if there is none. */
tally *find_tally(const climate *c, const char *name);
/* Adds it if it is new, which moves the others. Fails if it is there with another threshold. */
CHECKED tally *climate_tally(climate *c, const char *name, double threshold, failure *why);
/* What the settings give a subject. */
double climate_threshold(const climate *c, const subject *s);

bool climate_has_samples(const climate *c);
/* Refuses other settings, and a day that both have used. */
CHECKED bool climate_merge(climate *into, const climate *from, failure *why);
