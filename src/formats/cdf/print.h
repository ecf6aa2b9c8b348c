/* A CDF as text, for `info` and `dump`. */
#pragma once

#include "formats/cdf/reader.h"

/* The layout, the variables and all attributes. */
CHECKED bool cdf_print_contents(const cdf_file *file, FILE *out, failure *why);
/* A record a line, in numbers that read back exactly. Times are given as stored. */
CHECKED bool cdf_print_variable(const cdf_file *file, const cdf_variable *variable, FILE *out,
                                failure *why);
