/* Whether a file from ESA's server is whole. */
#pragma once

#include "base/failure.h"
#include "fetch/settings.h"

/* A ZIP or gzip file's CRCs, or a CDF's structure and compressed data. */
CHECKED bool check_data_file(const char *file, failure *why);

/* After a failure to read a cached file: if the file is at fault, removes it and says so in `why`,
 * so that the next run downloads it again. */
void evict_if_damaged(const fetch_settings *s, const char *file, failure *why);
