/* The state of a climatology: a histogram for each group, grid, quantity and bin, and a ledger of
 * the days in them. Its file is both the checkpoint of a long run and a cluster's shard. */
#pragma once

#include "base/json.h"
#include "index/histogram.h"
#include "table/quantities.h"

enum { MOST_GROUPS = 4, SHARD_FORMAT_VERSION = 1 };
#define SHARD_NAME "climatology.shard"
#define DAY_USED "used"

typedef struct {
    /* settings: all that must agree between shards; its "groups" lists the names of a split.
     * days:     {"20150317A": {"LP": "used", "TEC": "why not"}}
     * versions: the products that went in; notices; simulated; finished. */
    json_t *ledger;
    size_t groups;
    histogram *cells;
} climate;

/* An empty one. Keeps a reference to `settings`. */
CHECKED bool climate_start(climate *c, json_t *settings, failure *why);
void climate_free(climate *c);

static inline histogram *climate_cells(const climate *c, size_t group, grid_kind g, quantity q) {
    return c->cells + ((group * GRID_COUNT + g) * QUANTITY_COUNT + q) * MOST_CELLS;
}
static inline json_t *climate_part(const climate *c, const char *key) {
    return json_object_get(c->ledger, key);
}
const char *climate_group_name(const climate *c, size_t group);

bool climate_has_used(const climate *c, const char *day_name, product kind);
void climate_record(climate *c, const char *day_name, product kind, const char *fate);
/* Adds to the ledger's "versions" or "notices", which stay sorted and without repeats. */
void climate_note(climate *c, const char *list, const char *text);

/* NULL if they agree; else the name of a setting that differs. */
const char *differing_setting(const json_t *a, const json_t *b);
/* Refuses other settings, and a day that both have used. */
CHECKED bool climate_merge(climate *into, const climate *from, failure *why);

CHECKED bool climate_save(const climate *c, const char *name, failure *why);
CHECKED bool climate_load(climate *c, const char *name, failure *why);
/* The file's content without its closing checksum. */
CHECKED bool climate_parse(climate *c, bytes content, failure *why);
