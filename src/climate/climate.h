/* The state of a climatology: a histogram for each group, grid, quantity and bin, and a ledger of
 * the days in them. */
#pragma once

#include "derive/quantities.h"
#include "index/histogram.h"
#include "missions/labels.h"

enum { MOST_GROUPS = 4, SHARD_FORMAT_VERSION = 1 };
#define DAY_NOT_SELECTED "not selected"
#define DAY_USED "used"

typedef struct {
    /* settings: all that must agree between shards; its "groups" lists the names of a split,
     *           and its "thresholds" the quantities.
     * days:     {"20150317A": {product: "used", or why not}}
     * versions: the products that went in; notices; simulated; finished. */
    json_t *ledger;
    size_t groups;
    quantity_list quantities;
    histogram *cells;
} climate;

/* An empty one. Keeps a reference to `settings`. */
CHECKED bool climate_start(climate *c, json_t *settings, failure *why);
/* An empty one under a ledger from a file, which it takes over. */
CHECKED bool climate_adopt(climate *c, json_t *ledger, failure *why);
void climate_free(climate *c);

static inline histogram *climate_cells(const climate *c, size_t group, grid_kind g, size_t q) {
    return c->cells + ((group * GRID_COUNT + g) * c->quantities.count + q) * MOST_CELLS;
}
static inline size_t climate_cell_count(const climate *c) {
    return c->groups * GRID_COUNT * c->quantities.count * MOST_CELLS;
}
static inline json_t *climate_part(const climate *c, const char *key) {
    return json_object_get(c->ledger, key);
}
const char *climate_group_name(const climate *c, size_t group);

double climate_threshold(const climate *c, size_t q);

/* Any product of that day. */
bool climate_has_day(const climate *c, const char *day_name);
bool climate_has_used(const climate *c, const char *day_name, const char *product_name);
void climate_record(climate *c, const char *day_name, const char *product_name, const char *fate);
/* Adds to the ledger's "versions" or "notices", which stay sorted and without repeats. */
void climate_note(climate *c, const char *list, const char *text);

/* NULL if they agree; else the name of a setting that differs. */
const char *differing_setting(const json_t *a, const json_t *b);
/* Refuses other settings, and a day that both have used. */
CHECKED bool climate_merge(climate *into, const climate *from, failure *why);

typedef struct {
    size_t used, missed; /* satellite-days; one that gave only some products counts as used */
    stamp first, last;
    label ids, titles, credits; /* of the satellites */
} climate_days;
climate_days count_climate_days(const climate *c);
