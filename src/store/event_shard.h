/* A catalogue of events in a file: the checkpoint of a long run, and a cluster's shard.
 *
 * It is lines of JSON, so that only one day is parsed at a time: first the format, its version and
 * the ledger; then a line for each satellite-day; last the CRC-32 of all the lines before. Numbers
 * have 17 digits, so that they read back as they were. Times are Unix microseconds. */
#pragma once

#include "events/event_catalogue.h"

enum { EVENT_SHARD_FORMAT_VERSION = 1 };
#define EVENT_SHARD_NAME "events.shard"

CHECKED bool save_event_shard(const event_catalogue *c, const char *name, failure *why);
/* Free the catalogue whether these succeed or not. */
CHECKED bool load_event_shard(event_catalogue *c, const char *name, failure *why);
/* The file's content without its last line. */
CHECKED bool parse_event_shard(event_catalogue *c, bytes content, failure *why);
/* By how the file starts. */
bool is_event_shard(const char *name);
