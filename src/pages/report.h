/* A day's report.html, made from its run.json. */
#pragma once

#include "base/json.h"

CHECKED bool write_day_report(const json_t *record, const char *name, failure *why);
