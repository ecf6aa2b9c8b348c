/* TITIPy's settings file, and the record of a run that it leaves. */
#pragma once

#include "options/settings.h"

/* Three banner lines, then lines that start with Y or N, the window in seconds, and 1, 2 or 3. */
CHECKED bool read_titipy_parameters(const char *name, settings *s, failure *why);
/* Cuts up `text`. */
CHECKED bool parse_titipy_parameters(char *text, settings *s, failure *why);

CHECKED bool write_titipy_run_info(const settings *s, satellite_day id, const char *day_folder,
                                   failure *why);
