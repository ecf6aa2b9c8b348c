/* The events of one satellite-day, from its tables. */
#pragma once

#include "derive/method.h"
#include "events/midnight.h"

/* How long a kind could have been seen, by the satellite's magnetic hemisphere. */
typedef struct {
    double north_s, south_s;
    double links_s; /* summed over the links; NaN for a kind on a track */
} time_observed;

typedef struct {
    int day;
    bool simulated;
    event_list events;                        /* sorted */
    time_observed observed[EVENT_KIND_COUNT]; /* as EVENT_KINDS */
    day_edge opening, closing;                /* for events across its two midnights */
} day_events;

void day_events_free(day_events *found);

/* The tables are those of one day, with the columns of add_event_needs; some may have no rows.
 * Where several suit a kind, the first is searched. Its notes say if its step is too coarse. */
CHECKED bool find_day_events(table *tables, size_t count, int day, const method *m,
                             day_events *found, failure *why);

/* Makes the events around the midnight between two days what they would be without it, and frees
 * the two edges. An event belongs to the day in which it starts. */
CHECKED bool join_days(day_events *earlier, day_events *later, const measure_settings *m,
                       failure *why);

bool table_suits_kind(const table *t, const event_kind *kind);

/* For a table that has the kind's needs, one element a row: 1 in an event, 0 outside, and NaN where
 * the kind could not have been seen. On links, an event lies in the row at which it starts. */
CHECKED bool mark_events(const event_kind *kind, const table *t, const method *m, double *mark,
                         notices *notes, failure *why);
