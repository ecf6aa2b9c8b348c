/* Dates and times as people and their programs spell them. */
#pragma once

#include "base/calendar.h"

/* "2015-03-17", "2015/3/17", "20150317"; or a whole month or year: "2015-03", "2015". */
CHECKED bool parse_period(const char *text, int *first_day, int *last_day);

/* "4:05", "04:05:06.5" or "24:00", as microseconds into the day. */
CHECKED bool parse_clock(const char *text, int64_t *us);

/* A date alone. It may be ISO 8601, also with the day of the year (2015-076), or have its year
 * last, or name its month. Day and month in doubtful order (01/02/2015) are refused. */
CHECKED bool parse_date(const char *text, int *day);

/* Such a date and a time of day, in UT unless an offset follows. Second 60 gives
 * TIME_IN_LEAP_SECOND. */
CHECKED bool parse_time(const char *text, int64_t *unix_us, failure *why);
