/* An option, described once: for the parser, --help, the man page and completion. */
#pragma once

#include "options/settings.h"

typedef enum {
    FOR_RUN = 1,
    FOR_FETCH = 2,
    FOR_CLIMATOLOGY = 4,
    FOR_MERGE = 8,
    FOR_PANEL = 16,
    FOR_EVENTS = 32,
    FOR_TIMELINE = 64,
    FOR_INFO = 128,
    FOR_ANYTHING = 0xFFFF, /* as a command: it takes what it needs and ignores the rest */
    COMPUTING = FOR_RUN | FOR_CLIMATOLOGY | FOR_EVENTS | FOR_TIMELINE,
    DRAWING = COMPUTING | FOR_MERGE | FOR_PANEL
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

#define AT(member) .offset = offsetof(settings, member)

/* A table for each topic, in a file of that name. Each ends with an option without a name. */
extern const option METHOD_OPTIONS[], INPUT_OPTIONS[], OUTPUT_OPTIONS[], FIGURE_OPTIONS[],
    DOWNLOAD_OPTIONS[], CLIMATOLOGY_OPTIONS[], MEASURE_OPTIONS[], GENERAL_OPTIONS[];
