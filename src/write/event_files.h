/* A catalogue of events as text: events.csv, coverage.csv, and the list in a day's record. */
#pragma once

#include "events/event_catalogue.h"
#include "fetch/drivers.h"

#define EVENTS_NAME "events.csv"
#define COVERAGE_NAME "coverage.csv"

/* Each of the drivers, which may be NULL, is a column with its value at the event's peak. */
CHECKED bool format_events(const event_catalogue *c, const drivers *known, buffer *csv,
                           failure *why);
/* A row for each satellite-day and kind. */
CHECKED bool format_coverage(const event_catalogue *c, buffer *csv, failure *why);

/* {"patch": {"label": "polar cap patches", "size": its meaning, "count": 4, "observed_s": 2710.5}}
 */
CHECKED json_t *describe_event_totals(const event_catalogue *c);
/* A list of objects that have the columns of events.csv which are not empty, and a "label". */
CHECKED json_t *describe_events(const event_list *events);
