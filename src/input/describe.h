/* A file as text, for `info` and `dump`. Messages leave the file's name to the caller. */
#pragma once

#include "input/source.h"

/* What it is taken for, the --vars that would read it, and its variables and attributes. */
CHECKED bool print_description(const source_bytes *data, FILE *out, failure *why);
/* A record a line, in numbers that read back exactly. */
CHECKED bool print_variable(const source_bytes *data, const char *name, FILE *out, failure *why);
