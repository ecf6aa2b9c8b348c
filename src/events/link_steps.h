/* Finds the events of one kind on the links of a table. A row without TEC counts as absent. */
#pragma once

#include "derive/method.h"
#include "events/kinds.h"

/* A link's first or last sample of a day, as an event that starts and ends there. */
typedef struct {
    event at;
    cadence step;
    double elevation_cut_deg;
} link_end;

typedef LIST(link_end) link_end_list;
static inline void link_end_list_free(link_end_list *list) { release_at(&list->items); }

/* How many links an epoch has, and how many of them are there again one step later. */
typedef struct {
    uint16_t present, kept;
} link_census;

/* A table of links, ready to be searched. */
typedef struct {
    const table *t;
    link_limits limits;
    const double *tec, *elevation_deg, *slip_tecu;
    link_census *of_epoch;
} link_search;

CHECKED bool link_search_start(link_search *search, const table *t, const method *m, failure *why);
static inline void link_search_free(link_search *search) { release_at(&search->of_epoch); }

/* Adds to `found`. `mark` gets for each row 1 where an event starts, 0 where none does, and NaN
 * where none could. */
CHECKED bool search_links(const event_kind *kind, const link_search *search, double *mark,
                          event_list *found, failure *why);

/* Those that lie near enough to midnight to be one end of a gap across it. */
CHECKED bool find_link_ends(const link_search *search, link_end_list *firsts, link_end_list *lasts,
                            failure *why);
/* Adds the events between one day's last samples and the next day's first. */
CHECKED bool search_between_days(const link_end_list *lasts, const link_end_list *firsts,
                                 const measure_settings *m, event_list *found, failure *why);
