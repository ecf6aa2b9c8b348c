/* The cache's layout. Every file in it was checked before it got its name.
 *
 *   format-1/esa/COLLECTION/YEAR/    ESA's files, with ESA's modification times
 *   format-1/vires/COLLECTION/YEAR/  HAPI replies under a header line
 *   format-1/listings/, kp/, omni/   named after their URL's checksum
 *   format-1/listings/dropped/       laid out as esa/ and vires/: a receipt for each dropped file
 */
#pragma once

#include "base/file.h"
#include "fetch/listing.h"
#include "fetch/settings.h"

path cache_root(const fetch_settings *s);
path cache_path_of(const fetch_settings *s, const listed_file *file);
path cache_path_of_receipt(const fetch_settings *s, const listed_file *file);
path cache_path_for_url(const fetch_settings *s, const char *section, const char *url);

/* Less than a day old. */
bool cache_is_fresh(const char *file);
/* Whether a copy of that size and time is of the file as it is listed. */
bool is_same_edition(const listed_file *file, int64_t size, int64_t modified_s);
bool cache_holds(const fetch_settings *s, const listed_file *file);

/* True if the file, the cache's root or a folder between is a symbolic link. What lies behind one
 * may be the user's own archive, and is not ours to remove. */
bool cache_reaches_by_link(const fetch_settings *s, const char *file);

typedef enum { CACHED = 1, DROPPED = 2 } cache_state;
/* As choose_files, among the files in those states. */
CHECKED bool cache_choose(const fetch_settings *s, const product_name *like, int day,
                          unsigned states, listing *chosen, failure *why);

CHECKED bool cache_describe(const fetch_settings *s, FILE *out, failure *why);
CHECKED bool cache_clear(const fetch_settings *s, failure *why);
