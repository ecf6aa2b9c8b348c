#include "formats/time_scale.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/date_parse.h"
#include "base/text.h"

#define SECOND_US 1e6
#define DAY_US 86400e6
/* Origins, as Unix times. */
#define YEAR_0_US (-719528 * US_PER_DAY)
#define JULIAN_DAY_0_US (-2440587 * US_PER_DAY - 12 * US_PER_HOUR)
#define GPS_START_US (3657 * US_PER_DAY) /* 1980-01-06 */

typedef struct {
    const char *word;
    time_scale scale;
    double lowest, highest; /* values that suggest this scale and no other; else both 0 */
    const char *hint;       /* in a variable's name or units */
} known_scale;

/* TT2000 reaches 0.95e18 in 2030; Unix nanoseconds passed that in 2000. */
static const known_scale KNOWN[] = {
    {"unix", {COUNTS_UTC, 0, SECOND_US, "Unix seconds"}, 1e8, 4e9, NULL},
    {"unix_ms", {COUNTS_UTC, 0, 1e3, "Unix milliseconds"}, 1e11, 4e12, NULL},
    {"unix_us", {COUNTS_UTC, 0, 1, "Unix microseconds"}, 3e14, 4e15, NULL},
    {"unix_ns", {COUNTS_UTC, 0, 1e-3, "Unix nanoseconds"}, 0.95e18, 4e18, NULL},
    {"gps", {COUNTS_GPS, GPS_START_US, SECOND_US, "GPS seconds"}, 0, 0, "gps"},
    {"epoch", {COUNTS_UTC, YEAR_0_US, 1e3, "CDF_EPOCH milliseconds"}, 6.1e13, 6.7e13, NULL},
    {"epoch16", {COUNTS_UTC, YEAR_0_US, SECOND_US, "CDF_EPOCH16 seconds"}, 6.1e10, 6.7e10, NULL},
    {"tt2000", {COUNTS_TT2000, 0, 1e-3, "CDF_TIME_TT2000 nanoseconds"}, 4e15, 0.95e18, "tt2000"},
    {"datenum",
     {COUNTS_UTC, YEAR_0_US - US_PER_DAY, DAY_US, "MATLAB day numbers"},
     7.1e5,
     7.7e5,
     NULL},
    {"jd", {COUNTS_UTC, JULIAN_DAY_0_US, DAY_US, "Julian days"}, 2.43e6, 2.49e6, NULL},
    {"mjd2000", {COUNTS_UTC, 10957 * US_PER_DAY, DAY_US, "days from 2000"}, 0, 0, "mjd2000"},
    {"mjd", {COUNTS_UTC, -40587 * US_PER_DAY, DAY_US, "modified Julian days"}, 0, 0, "mjd"},
    {"excel", {COUNTS_UTC, -25569 * US_PER_DAY, DAY_US, "spreadsheet days"}, 0, 0, NULL},
};

/* 0 if it is none. */
static double unit_us_of(const char *word) {
    static const struct {
        double us;
        const char *words[7];
    } UNITS[] = {{1e-3, {"nanoseconds", "nanosecond", "ns", "nsec"}},
                 {1, {"microseconds", "microsecond", "us", "usec"}},
                 {1e3, {"milliseconds", "millisecond", "ms", "msec", "millisec"}},
                 {SECOND_US, {"seconds", "second", "s", "sec", "secs"}},
                 {60 * SECOND_US, {"minutes", "minute", "min", "mins"}},
                 {3600 * SECOND_US, {"hours", "hour", "h", "hr", "hrs"}},
                 {DAY_US, {"days", "day", "d"}}};
    for (size_t i = 0; i < COUNT_OF(UNITS); i++)
        if (text_choice(word, UNITS[i].words) >= 0)
            return UNITS[i].us;
    return 0;
}

/* Reads "1970-1-1" or "0:0:0": CF needs no leading zeros. Returns how many numbers it took. */
static int take_numbers(const char **at, char separator, int numbers[3]) {
    int count = 0;
    while (count < 3 && is_digit(**at)) {
        char *end = NULL;
        long number = strtol(*at, &end, 10);
        numbers[count++] = (int)MIN(number, 99999);
        *at = count < 3 && *end == separator ? end + 1 : end;
    }
    return count;
}

/* CF's standard calendar is the Julian one before October 1582 (CF 1.8, section 4.4.1). The year 0
 * is not in it: whoever writes that means CDF_EPOCH. */
static int day_of_origin(date d, bool proleptic) {
    int day = day_of_date(d);
    if (proleptic || d.year == 0 || day >= day_of_date((date){1582, 10, 15}))
        return day;
    int year = d.month < 3 ? d.year - 1 : d.year;
    return day + year / 100 - year / 400 - 2;
}

static bool read_origin(const char *text, bool proleptic, int64_t *origin_us) {
    int ymd[3] = {0}, hms[3] = {0};
    if (take_numbers(&text, '-', ymd) != 3 || ymd[0] > 9999 || ymd[1] < 1 || ymd[1] > 12 ||
        ymd[2] < 1 || ymd[2] > days_in_month(ymd[0], ymd[1]))
        return false;
    text += strspn(text, "T /");
    take_numbers(&text, ':', hms);
    /* The fraction and the zone are left to the general parser, on a day that it knows. */
    char clock[128];
    int64_t into_day_us = 0;
    failure ignored;
    text_format(clock, sizeof clock, "1970-01-01T%02d:%02d:%02d%s", hms[0], hms[1], hms[2], text);
    if (!parse_time(clock, &into_day_us, &ignored) || !time_is_valid(into_day_us))
        return false;
    *origin_us =
        day_of_origin((date){ymd[0], ymd[1], ymd[2]}, proleptic) * US_PER_DAY + into_day_us;
    return true;
}

static bool read_cf_units(const char *units, const char *calendar, time_scale *scale) {
    static const char *const CALENDARS[] = {"", "standard", "gregorian", "proleptic_gregorian",
                                            NULL};
    char copy[128], *rest = copy;
    text_copy(copy, sizeof copy, units);
    const char *unit = text_next_word(&rest, " "), *since = text_next_word(&rest, " ");
    *scale = (time_scale){.counting = COUNTS_UTC};
    if (!unit || !since || !text_same_ignoring_case(since, "since") ||
        text_choice(calendar, CALENDARS) < 0)
        return false;
    scale->unit_us = unit_us_of(unit);
    bool proleptic = text_same_ignoring_case(calendar, "proleptic_gregorian");
    return scale->unit_us > 0 && read_origin(text_trim(rest), proleptic, &scale->origin_us);
}

bool time_scale_of_units(const char *units, const char *calendar, time_scale *scale) {
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (text_same_ignoring_case(units, KNOWN[i].word)) {
            *scale = KNOWN[i].scale;
            return true;
        }
    return read_cf_units(units, calendar, scale);
}

static bool is_hinted(const known_scale *known, const char *name, const char *units) {
    return known->hint && (strcasestr(name, known->hint) || strcasestr(units, known->hint));
}

bool guess_time_scale(double value, const char *name, const char *units, time_scale *scale) {
    const int64_t first_satellite_us = -4472 * US_PER_DAY; /* 1957-10-04 */
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (is_hinted(&KNOWN[i], name, units)) {
            *scale = KNOWN[i].scale;
            return time_of_number(scale, value) > first_satellite_us;
        }
    if (strcasestr(units, "since")) /* an origin that could not be read */
        return false;
    for (size_t i = 0; i < COUNT_OF(KNOWN); i++)
        if (value > KNOWN[i].lowest && value <= KNOWN[i].highest) {
            *scale = KNOWN[i].scale;
            return true;
        }
    return false;
}

/* The power of ten that the number's last bit cannot disturb. */
static int64_t grain_us_of(const time_scale *scale, double value) {
    double last_bit_us = fabs(value) * DBL_EPSILON * scale->unit_us;
    int64_t grain_us = 1;
    while ((double)grain_us < 1.5 * last_bit_us)
        grain_us *= 10;
    return grain_us;
}

static int64_t utc_of_gps(int64_t gps_us) {
    if (gps_us < GPS_START_US || !time_is_valid(gps_us))
        return TIME_MISSING;
    return time_from_tt2000(time_to_tt2000(GPS_START_US) + (gps_us - GPS_START_US) * 1000);
}

int64_t time_of_number(const time_scale *scale, double value) {
    if (!(fabs(value * scale->unit_us) < 1e18))
        return TIME_MISSING;
    if (scale->counting == COUNTS_TT2000)
        return fabs(value) < 6e18 ? time_from_tt2000((int64_t)value) : TIME_MISSING;
    /* Whole units apart from their fraction, so that a far origin costs no digits. */
    int64_t unix_us = scale->origin_us;
    if (scale->unit_us >= 1)
        unix_us += (int64_t)value * (int64_t)scale->unit_us +
                   llrint((value - trunc(value)) * scale->unit_us);
    else
        unix_us += llrint(value * scale->unit_us);
    if (!time_is_valid(unix_us))
        return TIME_MISSING;
    unix_us = round_time(unix_us, grain_us_of(scale, value));
    return scale->counting == COUNTS_GPS ? utc_of_gps(unix_us) : unix_us;
}
