/* The clocks of RINEX and SP3 files. `gps_us` is what a GPS clock reads, counted as Unix time is:
 * it has no leap seconds, and ran 18 s ahead of UTC in 2017. */
#pragma once

#include "formats/fixed_text.h"

typedef struct {
    const char *name;
    bool is_utc;
    int behind_gps_s; /* unless it is UTC */
} time_system;

/* "GPS", "GAL", "UTC"... NULL if unknown. */
const time_system *time_system_named(text_span name);

/* Reads "year month day hour minute second" on that clock. A year may have two digits. */
CHECKED bool parse_gps_time(text_span text, const time_system *clock, int64_t *gps_us);

/* TIME_IN_LEAP_SECOND inside one. */
int64_t utc_of_gps(int64_t gps_us);
int64_t gps_of_utc(int64_t unix_us);
