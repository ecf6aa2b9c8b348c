/* Finds out which satellite-days a file holds, at little cost: only its times are read. A ZIP
 * member with one of ESA's names is not even inflated; loading checks later that it told the truth.
 */
#pragma once

#include "input/findings.h"

/* Adds a source for each product, day and satellite in the file, and a trouble for what is of no
 * use. Fails only if it is interrupted, or memory runs out. `given` must outlive the sources. */
CHECKED bool survey_file(const char *file, const input_settings *given, team *workers,
                         findings *found, failure *why);

/* The first member that is a dataset or has a reader, for `info` and `dump`; or the file itself. */
CHECKED bool find_first_data(const char *file, source_bytes *out, size_t *others, failure *why);
