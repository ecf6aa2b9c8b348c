/* A dataset as text, for `info` and `dump`. */
#pragma once

#include "formats/dataset.h"

/* The format, the variables and the attributes. */
CHECKED bool dataset_print_contents(const dataset *d, FILE *out, failure *why);
/* A record a line, in numbers that read back exactly. A CDF's are given as they are stored. */
CHECKED bool dataset_print_variable(const dataset *d, const dataset_variable *v, FILE *out,
                                    failure *why);
