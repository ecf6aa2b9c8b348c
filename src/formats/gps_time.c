#include "formats/gps_time.h"

#include "base/calendar.h"

enum { FIRST_GPS_YEAR = 1980, LAST_YEAR = 2199 };

/* RINEX says GLO and means UTC. */
static const time_system SYSTEMS[] = {{"GPS"},
                                      {"GAL"},
                                      {"QZS"},
                                      {"IRN"},
                                      {"BDT", .behind_gps_s = 14},
                                      {"TAI", .behind_gps_s = -19},
                                      {"UTC", .is_utc = true},
                                      {"GLO", .is_utc = true}};

const time_system *time_system_named(text_span name) {
    for (size_t i = 0; i < COUNT_OF(SYSTEMS); i++)
        if (span_is(name, SYSTEMS[i].name))
            return &SYSTEMS[i];
    return NULL;
}

/* J2000 is noon TT on 2000-01-01, and TT = GPS + 19 s + 32.184 s. */
#define J2000_GPS_US (INT64_C(946728000000000) - 51184000)

int64_t utc_of_gps(int64_t gps_us) { return time_from_tt2000((gps_us - J2000_GPS_US) * 1000); }

int64_t gps_of_utc(int64_t unix_us) { return time_to_tt2000(unix_us) / 1000 + J2000_GPS_US; }

static text_span next_word(text_span *rest) {
    *rest = field_of(*rest, (text_columns){0, rest->length});
    text_span word = {rest->text, 0};
    while (char_at(*rest, word.length) != ' ')
        word.length++;
    *rest = span_from(*rest, word.length);
    return word;
}

bool parse_gps_time(text_span text, const time_system *clock, int64_t *gps_us) {
    date d = {0};
    int hour = 0, minute = 0;
    int64_t second_us = 0;
    if (!span_to_int(next_word(&text), 0, LAST_YEAR, &d.year) ||
        !span_to_int(next_word(&text), 1, 12, &d.month) ||
        !span_to_int(next_word(&text), 1, 31, &d.day) ||
        !span_to_int(next_word(&text), 0, 23, &hour) ||
        !span_to_int(next_word(&text), 0, 59, &minute) ||
        !span_to_fixed(next_word(&text), 6, &second_us) || next_word(&text).length)
        return false;
    if (d.year < 100)
        d.year += d.year < FIRST_GPS_YEAR % 100 ? 2000 : 1900;
    if (d.year < FIRST_GPS_YEAR || !date_is_valid(d) || second_us < 0 ||
        second_us >= 61 * US_PER_SECOND)
        return false;
    int64_t minute_us = day_of_date(d) * US_PER_DAY + hour * US_PER_HOUR + minute * US_PER_MINUTE;
    *gps_us = second_us + (clock->is_utc ? gps_of_utc(minute_us)
                                         : minute_us + clock->behind_gps_s * US_PER_SECOND);
    return true;
}
