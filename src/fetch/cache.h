/* The cache's layout. Every file in it was checked before it got its name.
 *
 *   format-1/esa/COLLECTION/YEAR/    ESA's files, with ESA's modification times
 *   format-1/vires/COLLECTION/YEAR/  HAPI replies under a header line
 *   format-1/listings/, kp/, omni/   named after their URL's checksum */
#pragma once

#include "base/file.h"
#include "fetch/listing.h"
#include "fetch/settings.h"

path cache_root(const fetch_settings *s);
path cache_path_of(const fetch_settings *s, const listed_file *file);
path cache_path_for_url(const fetch_settings *s, const char *section, const char *url);
/* Less than a day old. */
bool cache_is_fresh(const char *file);
bool cache_holds(const fetch_settings *s, const listed_file *file);
/* As choose_files, among what the cache has. */
CHECKED bool cache_choose(const fetch_settings *s, const product_name *like, int day,
                          listing *chosen, failure *why);

/* A ZIP file's CRCs, or a CDF's structure and compressed data. */
CHECKED bool check_data_file(const char *file, failure *why);

/* After a failure to read a cached file: if the file is at fault, removes it and says so in `why`,
 * so that the next run downloads it again. Always false. */
CHECKED bool evict_if_damaged(const char *file, failure *why);

CHECKED bool cache_describe(const fetch_settings *s, FILE *out, failure *why);
CHECKED bool cache_clear(const fetch_settings *s, failure *why);
