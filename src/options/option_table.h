/* All options, topic by topic. */
#pragma once

#include "options/option.h"

/* NULL past the end. */
const option *option_at(size_t index);
/* NULL if there is none. */
const option *find_option(const char *name);
CHECKED bool apply_option(const option *o, const char *value, settings *s, failure *why);
