/* From the sources of one satellite-day to its records. */
#pragma once

#include "input/loader.h"

/* One product's records, from sorted sources, with the flags applied. */
CHECKED bool load_records(loader l, const source_list *sources, records *out, notices *notes,
                          failure *why);
