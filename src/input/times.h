/* A record's time, from one variable or from its parts. */
#pragma once

#include "input/binding.h"

/* Asks for each of its parts, in `wanted`. */
CHECKED bool want_time_parts(const bound_variable *time, variable_values *wanted, failure *why);
/* Makes one array of the parts that were read. The caller owns it. */
CHECKED int64_t *join_time_parts(variable_values *parts, size_t part_count, size_t count,
                                 failure *why);
