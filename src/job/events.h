/* `events`, and `merge` of its shards. */
#pragma once

#include "job/commands.h"

CHECKED command command_events, merge_event_shards;

/* Whether the first input is a shard of events, or a folder that has one and no other shard. */
bool holds_event_shards(const char *const *inputs, size_t count);
