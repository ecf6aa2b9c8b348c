/* Every option, described once: for the parser, --help, the man page and completion. */
#pragma once

#include "options/settings.h"

typedef enum {
    FOR_RUN = 1,
    FOR_FETCH = 2,
    FOR_CLIMATOLOGY = 4,
    FOR_MERGE = 8,
    FOR_PANEL = 16,
    FOR_ANYTHING = 255 /* as a command: it takes what it needs and ignores the rest */
} command_set;

typedef struct option option;
/* On failure, `why` says what was expected. `value` outlives the settings. */
typedef bool option_parser(const option *o, const char *value, void *target, failure *why);

struct option {
    const char *name, *placeholder, *help, *group;
    unsigned commands;
    option_parser *parse;
    size_t offset; /* of the target in `settings` */
    double low, high;
    const char *const *choices;
    bool adds_up; /* given again, it adds to what it had */
};

enum { MOST_OPTIONS = 64 };
/* NULL past the end. */
const option *option_at(size_t index);
/* -1 if there is none. */
int find_option(const char *name);
CHECKED bool apply_option(const option *o, const char *value, settings *s, failure *why);
