/* From one day's RINEX and SP3 files to records of TEC. */
#pragma once

#include "input/loader.h"

CHECKED bool load_receiver_day(const loader *l, const source_list *sources, records *out,
                               notices *notes, failure *why);
