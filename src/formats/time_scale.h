/* Times that a file holds as numbers: so many units from an origin. */
#pragma once

#include "base/calendar.h"

typedef enum {
    COUNTS_UTC,   /* every day has 86,400 s */
    COUNTS_GPS,   /* leap seconds are counted too */
    COUNTS_TT2000 /* as GPS, in CDF's nanoseconds */
} time_counting;

typedef struct {
    time_counting counting;
    int64_t origin_us; /* the Unix time of the number 0 */
    double unit_us;
    const char *title; /* "MATLAB day numbers"; NULL for CF units */
} time_scale;

/* The words that time_scale_of_units knows, for messages. */
#define TIME_SCALE_WORDS                                                                           \
    "unix, unix_ms, unix_us, unix_ns, gps, epoch, tt2000, datenum, jd, mjd, mjd2000, excel"

/* One of those words, or CF's "milliseconds since 1970-01-01 00:00:00". `calendar` is CF's
 * attribute, or "". */
CHECKED bool time_scale_of_units(const char *units, const char *calendar, time_scale *scale);

/* From the size of a typical value, and the variable's name and units. False where the value could
 * as well be on another scale, as spreadsheet days and modified Julian days can. */
CHECKED bool guess_time_scale(double value, const char *name, const char *units, time_scale *scale);

/* No finer than the number can tell: a MATLAB day number gives 100 us. TIME_MISSING for NaN, or
 * beyond the years of base/calendar.h. */
int64_t time_of_number(const time_scale *scale, double value);
