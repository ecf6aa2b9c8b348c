#include "base/calendar.h"

#include <erfa.h>
#include <erfam.h>
#include <pthread.h>
#include <time.h>

#include "base/text.h"

enum { FIRST_YEAR = 1900, LAST_YEAR = 2199, MJD_OF_1970 = 40587 };
/* J2000 is noon TT on 2000-01-01; TT is 32.184 s ahead of TAI. */
#define J2000_TAI_US (946728000 * US_PER_SECOND - 32184 * US_PER_MILLISECOND)

int day_of_date(date d) {
    double origin = 0, mjd = 0;
    eraCal2jd(d.year, d.month, d.day, &origin, &mjd);
    return (int)mjd - MJD_OF_1970;
}

date date_of_day(int day) {
    date d = {0};
    double fraction = 0;
    eraJd2cal(ERFA_DJM0, (double)day + MJD_OF_1970, &d.year, &d.month, &d.day, &fraction);
    return d;
}

int days_in_month(int year, int month) {
    return day_of_date((date){year + month / 12, month % 12 + 1, 1}) -
           day_of_date((date){year, month, 1});
}

bool date_is_valid(date d) {
    return d.year >= FIRST_YEAR && d.year <= LAST_YEAR && d.month >= 1 && d.month <= 12 &&
           d.day >= 1 && d.day <= days_in_month(d.year, d.month);
}

int day_of_year(int day) { return day - day_of_date((date){date_of_day(day).year, 1, 1}) + 1; }

double decimal_year(int day) { return 1970 + (day + 0.5) / 365.2425; }

/* Each value of TAI - UTC since 1972, and when it began. */
static struct { int64_t from_unix_us, tai_ahead_us; } offsets[128];
static size_t offset_count;

static void list_offsets(void) {
    for (int half_year = 2 * 1972; half_year < 2 * 2100; half_year++) {
        date d = {half_year / 2, half_year % 2 ? 7 : 1, 1};
        double ahead_s = 0;
        eraDat(d.year, d.month, d.day, 0, &ahead_s);
        int64_t ahead_us = (int64_t)ahead_s * US_PER_SECOND;
        if (offset_count == COUNT_OF(offsets) ||
            (offset_count && offsets[offset_count - 1].tai_ahead_us == ahead_us))
            continue;
        offsets[offset_count].from_unix_us = day_of_date(d) * US_PER_DAY;
        offsets[offset_count++].tai_ahead_us = ahead_us;
    }
}

static size_t last_offset(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, list_offsets);
    return offset_count - 1;
}

static int64_t tai_ahead_us(int64_t unix_us) {
    size_t i = last_offset();
    while (i && offsets[i].from_unix_us > unix_us)
        i--;
    return offsets[i].tai_ahead_us;
}

bool day_ends_in_leap_second(int day) {
    return tai_ahead_us((day + 1) * US_PER_DAY) > tai_ahead_us(day * US_PER_DAY);
}

int64_t time_from_tt2000(int64_t tt2000_ns) {
    int64_t rest_ns = tt2000_ns % 1000;
    int64_t tai_us = J2000_TAI_US + tt2000_ns / 1000 + (rest_ns >= 500) - (rest_ns < -500);
    size_t last = last_offset();
    for (size_t i = last + 1; i--;) {
        int64_t unix_us = tai_us - offsets[i].tai_ahead_us;
        if (unix_us >= offsets[i].from_unix_us)
            return i < last && unix_us >= offsets[i + 1].from_unix_us ? TIME_IN_LEAP_SECOND
                                                                      : unix_us;
    }
    return TIME_MISSING;
}

int64_t time_to_tt2000(int64_t unix_us) {
    return (unix_us + tai_ahead_us(unix_us) - J2000_TAI_US) * 1000;
}

stamp format_day(int day, const char *separator) {
    date d = date_of_day(day);
    stamp s;
    text_format(s.text, sizeof s.text, "%04d%s%02d%s%02d", d.year, separator, d.month, separator,
                d.day);
    return s;
}

stamp format_clock(int64_t unix_us) {
    int second = (int)((unix_us - day_of_time(unix_us) * US_PER_DAY) / US_PER_SECOND);
    stamp s;
    text_format(s.text, sizeof s.text, "%02d:%02d:%02d", second / 3600, second / 60 % 60,
                second % 60);
    return s;
}

stamp format_time(int64_t unix_us) {
    int day = day_of_time(unix_us);
    int64_t fraction_us = (unix_us - day * US_PER_DAY) % US_PER_SECOND;
    bool is_fine = fraction_us % US_PER_MILLISECOND != 0;
    stamp s;
    text_format(s.text, sizeof s.text, "%sT%s.%0*dZ", format_day(day, "-").text,
                format_clock(unix_us).text, is_fine ? 6 : 3,
                (int)(is_fine ? fraction_us : fraction_us / US_PER_MILLISECOND));
    return s;
}

int64_t time_now(void) { return (int64_t)time(NULL) * US_PER_SECOND; }

double seconds_elapsed(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
