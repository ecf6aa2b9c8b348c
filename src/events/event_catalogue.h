/* The events of many satellite-days. Whatever the order in which days come, the result is the same.
 */
#pragma once

#include "base/json.h"
#include "events/day_events.h"

/* Merging needs no mission, so a satellite is kept by its words. */
typedef struct {
    char id[24], title[64], credit[128];
} satellite_words;

typedef struct {
    satellite_words satellite;
    day_events found;
    uint32_t inputs_checksum;
    bool lacks_download; /* the server did not have one of its products */
} catalogue_day;

static inline void catalogue_day_free(catalogue_day *day) { day_events_free(&day->found); }

typedef struct {
    /* settings: all that must agree between shards
     * missed:   {"2015-03-17 A": "why"}
     * notices:  {"text": true}
     * written:  {"events.csv": [checksums of what we wrote under that name]}
     * finished; shard: [index, count] */
    json_t *ledger;
    measure_settings measures;
    LIST(catalogue_day) days; /* by satellite, then day */
} event_catalogue;

/* An empty one. Keeps a reference to `settings`, which must hold those of events. */
CHECKED bool event_catalogue_start(event_catalogue *c, json_t *settings, failure *why);
void event_catalogue_free(event_catalogue *c);

static inline json_t *catalogue_part(const event_catalogue *c, const char *key) {
    return json_object_get(c->ledger, key);
}

/* NULL if it has none. */
const catalogue_day *catalogue_find_day(const event_catalogue *c, const char *satellite_id,
                                        int day);
/* Takes over what `day` holds, and joins it to its neighbours. Refuses a day that is there. */
CHECKED bool catalogue_add_day(event_catalogue *c, catalogue_day *day, failure *why);
void catalogue_miss_day(event_catalogue *c, const char *satellite_id, int day, const char *reason);
/* Takes over the days of `from`, and copies what it missed and noticed. */
CHECKED bool catalogue_merge(event_catalogue *into, event_catalogue *from, failure *why);

typedef struct {
    const event *e;
    const catalogue_day *day;
} listed_event;

typedef LIST(listed_event) event_listing;
static inline void event_listing_free(event_listing *list) { release_at(&list->items); }
/* All events, by start and then satellite. */
CHECKED bool list_events(const event_catalogue *c, event_listing *list, failure *why);

typedef struct {
    int first_day, last_day;
    bool simulated;
    size_t events[EVENT_KIND_COUNT];
    double observed_s[EVENT_KIND_COUNT];
} catalogue_totals;
catalogue_totals total_catalogue(const event_catalogue *c);
