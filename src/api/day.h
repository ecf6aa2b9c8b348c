/* One day in memory, as the caller holds it. */
#pragma once

#include "base/json.h"
#include "missions/mission.h"

struct ionturb_day {
    satellite_day id;
    stamp name;
    LIST(table *) tables; /* each has rows */
    json_t *record;       /* as run.json */
    buffer provenance;    /* the same as text */
};

/* Without tables yet. It shares the record. */
CHECKED ionturb_day *start_day(satellite_day id, json_t *record, failure *why);
/* Takes over what the table holds, and leaves it empty. */
CHECKED bool adopt_table(ionturb_day *day, table *t, failure *why);
