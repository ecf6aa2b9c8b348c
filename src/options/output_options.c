#include "options/option_parsers.h"

/* clang-format off */
const option OUTPUT_OPTIONS[] = {
    {"out", "DIR", "where results go (.)",
     "Output", COMPUTING | FOR_MERGE, parse_text, AT(out)},
    {"format", "LIST", "any of text,csv,cdf,netcdf, or none (text)",
     "Output", FOR_RUN, parse_formats, AT(formats), .choices = FORMAT_NAMES},
    {"force", NULL, "do the work again, and replace earlier results",
     "Output", FOR_ANYTHING, parse_switch, AT(force)},
    {0},
};
/* clang-format on */
