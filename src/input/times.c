#include "input/times.h"

#include <math.h>

#include "base/calendar.h"

/* How many parts each way of spelling a time has. */
enum {
    WHOLE_TIME = 1,
    DATE_AND_CLOCK = 2,
    YEAR_DAY_SECONDS = 3, /* the day of the year, and the seconds into it */
    YEAR_DAY_CLOCK = 5,   /* the day of the year; hour, minute, second */
    CALENDAR_CLOCK = 6,   /* year, month, day, hour, minute, second */
    CALENDAR_CLOCK_MS = 7
};

bool want_time_parts(const bound_variable *time, variable_values *wanted, failure *why) {
    size_t count = time->part_count;
    if (count != WHOLE_TIME && count != DATE_AND_CLOCK && count != YEAR_DAY_SECONDS &&
        count != YEAR_DAY_CLOCK && count != CALENDAR_CLOCK && count != CALENDAR_CLOCK_MS)
        return FAIL_INPUT(why,
                          "%s is no time; give one variable, date+clock, year+day+seconds or "
                          "year+month+day+hour+minute+second",
                          time->name);
    for (size_t i = 0; i < count; i++)
        wanted[i] = (variable_values){.variable = time->parts[i],
                                      .form = count <= DATE_AND_CLOCK ? READ_TIMES : READ_NUMBERS,
                                      .time_units = time->units[0] ? time->units : NULL};
    return true;
}

static bool is_clock(int64_t unix_us) { return unix_us >= 0 && unix_us <= US_PER_DAY; }

/* A whole time beside a date needs no date. */
static int64_t time_of_date_and_clock(int64_t date_us, int64_t clock_us) {
    if (!is_clock(clock_us))
        return clock_us;
    return time_is_valid(date_us) ? day_of_time(date_us) * US_PER_DAY + clock_us : TIME_MISSING;
}

static bool is_whole(double number, int lowest, int highest) {
    return number >= lowest && number <= highest && number == floor(number);
}

static int64_t time_of_day_and_seconds(int day, double seconds) {
    const double day_s = seconds_of(US_PER_DAY);
    if (seconds >= day_s && seconds < day_s + 1 && day_ends_in_leap_second(day))
        return TIME_IN_LEAP_SECOND;
    if (!(seconds >= 0 && seconds <= day_s))
        return TIME_MISSING;
    return day * US_PER_DAY + llrint(seconds * 1e6);
}

static double clock_seconds(const double hour_minute_second[3]) {
    double hour = hour_minute_second[0], minute = hour_minute_second[1],
           second = hour_minute_second[2];
    bool valid = is_whole(hour, 0, 24) && is_whole(minute, 0, 59) && second >= 0 && second < 61;
    return valid ? (hour * 60 + minute) * 60 + second : NAN;
}

static int64_t time_of_numbers(const double part[MOST_PARTS], size_t count) {
    bool has_month = count == CALENDAR_CLOCK || count == CALENDAR_CLOCK_MS;
    if (!is_whole(part[0], 1900, 2199) || !is_whole(part[1], 1, 366) ||
        (has_month && !is_whole(part[2], 1, 31)))
        return TIME_MISSING;
    int year = (int)part[0];
    if (has_month) {
        date d = {year, (int)part[1], (int)part[2]};
        double seconds = clock_seconds(part + 3) + (count == CALENDAR_CLOCK_MS ? part[6] / 1e3 : 0);
        return date_is_valid(d) ? time_of_day_and_seconds(day_of_date(d), seconds) : TIME_MISSING;
    }
    int day = day_of_date((date){year, 1, 1}) + (int)part[1] - 1;
    if (date_of_day(day).year != year)
        return TIME_MISSING;
    return time_of_day_and_seconds(day,
                                   count == YEAR_DAY_SECONDS ? part[2] : clock_seconds(part + 2));
}

static bool all_are_clocks(const int64_t *unix_us, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!is_clock(unix_us[i]))
            return false;
    return count > 0;
}

int64_t *join_time_parts(variable_values *parts, size_t part_count, size_t count, failure *why) {
    int64_t *unix_us = parts[0].unix_us;
    if (part_count == WHOLE_TIME && all_are_clocks(unix_us, count)) {
        failure_set(why, IONTURB_ERROR_INPUT,
                    "%s holds times of day without a date; name the date too: --vars time=DATE+%s",
                    parts[0].variable->name, parts[0].variable->name);
        return NULL;
    }
    parts[0].unix_us = NULL;
    for (size_t i = 0; part_count == DATE_AND_CLOCK && i < count; i++)
        unix_us[i] = time_of_date_and_clock(unix_us[i], parts[1].unix_us[i]);
    if (unix_us)
        return unix_us;
    unix_us = allocate(count, sizeof *unix_us, why);
    for (size_t i = 0; unix_us && i < count; i++) {
        double numbers[MOST_PARTS] = {0};
        for (size_t p = 0; p < part_count; p++)
            numbers[p] = parts[p].numbers[i];
        unix_us[i] = time_of_numbers(numbers, part_count);
    }
    return unix_us;
}
