/* The commands, each described once: for running it and for --help. */
#pragma once

#include <ionturb.h>
#include <stdbool.h>

typedef ionturb_status command_work(const ionturb_options *options, const char *const *words,
                                    size_t count);

typedef struct {
    const char *arguments, *summary;
} command_form;

typedef struct {
    const char *name;
    command_form forms[2]; /* the second may be empty */
    const char *example;   /* without "ionturb" */
    command_work *work;
    const char *takes; /* for the error, if the number of arguments is bounded */
    size_t fewest, most;
    bool is_long;        /* it clears up after an interrupt */
    bool reads_settings; /* TITIPy's file in the working folder */
} command;

/* Up to one without a name. */
extern const command COMMANDS[];
/* NULL if there is none. */
const command *find_command(const char *name);
