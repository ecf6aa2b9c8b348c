/* Hourly indices and solar wind, as NASA's OMNI2 and Kyoto's Dst files hold them. */
#pragma once

#include "base/memory.h"

/* NaN where the file has a fill value, or no such field. */
typedef struct {
    int64_t start_us;
    double dst_nt, kp, ae_nt;
    double by_nt, bz_nt; /* the interplanetary field, GSM */
    double speed_km_s;
} hourly_values;

typedef struct {
    int first_day, last_day; /* the hours of other days are left out */
    LIST(hourly_values) hours;
} hourly_table;

static inline void hourly_table_free(hourly_table *t) { release_at(&t->hours.items); }

/* By the first line of data. */
bool looks_like_omni(const char *text);
bool looks_like_kyoto_dst(const char *text);

/* omni2_YYYY.dat, plain or extended. Cuts up `text`. */
CHECKED bool parse_omni(char *text, hourly_table *t, failure *why);
/* Kyoto's WDC format, a line of 120 characters for each day. Cuts up `text`. */
CHECKED bool parse_kyoto_dst(char *text, hourly_table *t, failure *why);
