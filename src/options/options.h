/* Options as they were given, and the settings that follow from them. */
#pragma once

#include <stdatomic.h>

#include "base/messenger.h"
#include "options/option_table.h"

typedef struct {
    const option *of;
    char *value;
} given_option;

struct ionturb_options {
    LIST(given_option) given;
    handlers to;
    atomic_bool cancelled;
};

CHECKED bool options_set(ionturb_options *options, const char *name, const char *value,
                         failure *why);
bool option_is_given(const ionturb_options *options, const char *name);

/* Defaults, then TITIPy's settings file, then the options. The settings point into `options`. */
CHECKED bool resolve_options(const ionturb_options *options, unsigned command, settings *s,
                             failure *why);
