/* One satellite-day, from its inputs to its folder. */
#pragma once

#include "job/plan.h"

/* `skipped` says that the folder was already complete, with the same inputs and settings. */
CHECKED bool run_day(job *j, day_inputs *in, bool is_only_day, bool *skipped, failure *why);
