/* One satellite-day's line in a shard of events. */
#pragma once

#include "events/event_catalogue.h"

/* NULL if memory runs out. */
CHECKED json_t *encode_catalogue_day(const catalogue_day *day);
/* Start from {0}, and free the day's events whether this succeeds or not. */
CHECKED bool decode_catalogue_day(const json_t *encoded, catalogue_day *day, failure *why);
