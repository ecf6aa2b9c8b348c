/* Messages and the progress bar, on standard error. */
#pragma once

#include <ionturb.h>
#include <stdbool.h>

/* With `quiet`, only warnings and errors show. */
void console_attach(ionturb_options *options, bool quiet);
/* Takes the bar away. */
void console_finish(void);
void console_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
