/* A day's windows stop at midnight, which would cut an event in two or hide it. So each day keeps
 * its rows near midnight, and where two days meet, those rows are searched again as one track. That
 * search replaces each event that comes near enough to midnight to feel it. */
#pragma once

#include "events/link_steps.h"
#include "events/surroundings.h"

/* One row of a track. */
typedef struct {
    int64_t unix_us;
    double values[TRACK_COLUMNS];
} track_row;

typedef struct {
    cadence step;
    LIST(track_row) rows;
    surroundings around;
    link_end_list links;
} day_edge;

/* Leaves it empty. */
void day_edge_free(day_edge *edge);

/* Keeps the rows that the search across midnight needs; `runs` are those of all kinds. */
CHECKED bool keep_track_near(int64_t midnight_us, const track *along, const period_list *runs,
                             const surroundings *around, const measure_settings *m, day_edge *edge,
                             failure *why);

bool feels_midnight(const event *e, int64_t midnight_us, const measure_settings *m);
/* Both have rows, at the same step. */
bool tracks_meet(const day_edge *closing, const day_edge *opening);
/* Adds the events that feel midnight. The tracks must meet. */
CHECKED bool search_across(int64_t midnight_us, const day_edge *closing, const day_edge *opening,
                           const measure_settings *m, event_list *found, failure *why);
