/* UT days and times. A day is a count from 1970-01-01; a time is Unix microseconds. */
#pragma once

#include "base/failure.h"

#define US_PER_MILLISECOND INT64_C(1000)
#define US_PER_SECOND INT64_C(1000000)
#define US_PER_MINUTE (60 * US_PER_SECOND)
#define US_PER_HOUR (60 * US_PER_MINUTE)
#define US_PER_DAY (24 * US_PER_HOUR)
/* Stand-ins for times that Unix microseconds cannot express. */
#define TIME_MISSING INT64_MIN
#define TIME_IN_LEAP_SECOND (INT64_MIN + 1)

typedef struct {
    int year, month, day;
} date;

/* Years 1900 to 2199, and a day that the month has. */
bool date_is_valid(date d);
int day_of_date(date d);
date date_of_day(int day);
int day_of_year(int day);
int days_in_month(int year, int month);
/* At the day's noon. */
double decimal_year(int day);
static inline bool time_is_valid(int64_t unix_us) {
    return unix_us >= -25567 * US_PER_DAY && unix_us < 84006 * US_PER_DAY; /* 1900 to 2199 */
}
bool day_ends_in_leap_second(int day);

static inline int day_of_time(int64_t unix_us) {
    return (int)(unix_us / US_PER_DAY - (unix_us % US_PER_DAY < 0));
}

static inline double seconds_of(int64_t span_us) { return (double)span_us / (double)US_PER_SECOND; }

/* To the nearest multiple of `grain_us`; a tie goes to the even one. For a valid time. */
static inline int64_t round_time(int64_t unix_us, int64_t grain_us) {
    int64_t grains = unix_us / grain_us - (unix_us % grain_us < 0);
    int64_t twice_rest = 2 * (unix_us - grains * grain_us);
    bool up = twice_rest > grain_us || (twice_rest == grain_us && grains % 2 != 0);
    return (grains + up) * grain_us;
}

int64_t time_now(void);

/* Nanoseconds of Terrestrial Time from J2000, rounded to microseconds; valid from 1972. */
int64_t time_from_tt2000(int64_t tt2000_ns);
int64_t time_to_tt2000(int64_t unix_us);

typedef struct {
    char text[32];
} stamp;
/* "2015-03-17", with any separator */
stamp format_day(int day, const char *separator);
/* "2015-03-17T04:05:06.197Z", with six decimals where three are too few */
stamp format_time(int64_t unix_us);
/* "04:05:06" */
stamp format_clock(int64_t unix_us);

double seconds_elapsed(void);
