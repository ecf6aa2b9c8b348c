/* A climatology's file: both the checkpoint of a long run and a cluster's shard. */
#pragma once

#include "climate/climate.h"

#define SHARD_NAME "climatology.shard"
enum { SHARD_FORMAT_VERSION = 2 };

CHECKED bool climate_save(const climate *c, const char *name, failure *why);
/* Of any format up to that. */
CHECKED bool climate_load(climate *c, const char *name, failure *why);
/* The file's content without its closing checksum. */
CHECKED bool climate_parse(climate *c, bytes content, failure *why);
