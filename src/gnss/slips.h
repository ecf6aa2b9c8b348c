/* Cycle slips that the receiver did not flag. */
#pragma once

#include "gnss/samples.h"

/* Cuts the arcs further, where the wide lane moves. A slip of equally many cycles on both
 * frequencies does not move it, and is not found. */
CHECKED bool cut_arcs_at_slips(link_sample *samples, size_t count, failure *why);
