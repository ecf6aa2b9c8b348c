/* UT days and times. A day is a count from 1970-01-01; a time is Unix milliseconds. */
#pragma once

#include "base/failure.h"

#define MS_PER_DAY INT64_C(86400000)
#define MS_PER_HOUR INT64_C(3600000)
/* Stand-ins for times that Unix milliseconds cannot express. */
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
bool time_is_valid(int64_t unix_ms);
bool day_ends_in_leap_second(int day);

static inline int day_of_time(int64_t unix_ms) {
    return (int)(unix_ms / MS_PER_DAY - (unix_ms % MS_PER_DAY < 0));
}

/* Nanoseconds of Terrestrial Time from J2000, rounded to milliseconds; valid from 1972. */
int64_t time_from_tt2000(int64_t tt2000_ns);
int64_t time_to_tt2000(int64_t unix_ms);

typedef struct {
    char text[32];
} stamp;
/* "2015-03-17", with any separator */
stamp format_day(int day, const char *separator);
/* "2015-03-17T04:05:06.197Z" */
stamp format_time(int64_t unix_ms);
/* "04:05:06" */
stamp format_clock(int64_t unix_ms);
/* "20150317A" */
stamp format_day_name(int day, char satellite);

double seconds_elapsed(void);
