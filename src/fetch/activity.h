/* Geomagnetic and solar activity from GFZ's file Kp_ap_Ap_SN_F107_since_1932.txt (CC BY 4.0). */
#pragma once

#include "base/memory.h"
#include "fetch/published.h"

enum { KP_PER_DAY = 8 };

typedef struct {
    int day;
    double kp[KP_PER_DAY]; /* 00-03 UT first; NaN where missing */
    double f107_sfu;       /* as observed */
} day_activity;

typedef LIST(day_activity) activity;
static inline void activity_free(activity *a) { release_at(&a->items); }

/* Cuts up `text`. */
CHECKED bool parse_activity(char *text, activity *a, failure *why);
/* From a file or a URL; NULL means GFZ. A download is used again while it is fresh. */
CHECKED bool load_activity(const char *origin, server *s, activity *a, failure *why);
