/* The events of one day's tables: for a catalogue, and for `run --with events`. */
#pragma once

#include "events/event_catalogue.h"
#include "fetch/drivers.h"
#include "job/day.h"

/* Adds the columns that events are found in, as far as the table's product can give them. */
CHECKED bool want_for_events(const table *t, column_list *wanted, failure *why);

/* An empty catalogue with the job's settings. */
CHECKED bool start_catalogue(const job *j, event_catalogue *c, failure *why);
/* Searches the tables, which must still hold those columns. Notices go to the searched tables.
 * Free `entry->found` whether this succeeds or not. */
CHECKED bool search_day(day *d, catalogue_day *entry, failure *why);

/* Loads the drivers of the catalogue's days, if the job asks for them. */
CHECKED bool load_event_drivers(job *j, const event_catalogue *c, drivers *known, failure *why);

/* Writes the day's list and figures below `day_folder`, and gives `record` its "events". */
CHECKED bool write_day_events(day *d, const char *day_folder, json_t *record, failure *why);
/* "4 polar cap patches, 0 equatorial bubbles": of the kinds in describe_event_totals that could be
 * looked for. */
label count_events_in_words(const json_t *totals);
