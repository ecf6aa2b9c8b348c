/* Finds the events of one kind along a track. */
#pragma once

#include "events/kinds.h"

typedef struct {
    int64_t from_us, to_us; /* both included */
} period;

typedef LIST(period) period_list;
static inline void period_list_free(period_list *list) { release_at(&list->items); }

typedef struct {
    event_list events; /* without the highest indices around them */
    period_list runs;  /* all, also those that do not qualify */
} track_findings;

void track_findings_free(track_findings *found);

bool step_suits_kind(cadence step, const event_kind *kind, const measure_settings *m);

/* Adds to `found`. `mark` gets for each row 1 in an event, 0 outside, and NaN where the kind could
 * not have been seen. The step must suit the kind. */
CHECKED bool search_track(const event_kind *kind, const ruled_track *ruled,
                          const measure_settings *m, double *mark, track_findings *found,
                          failure *why);

double local_time_h(const track *along, size_t row);
/* Makes that row the event's peak, and gives it the satellite's place there. */
void place_event(event *e, const track *along, size_t row);
