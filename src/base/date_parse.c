#include "base/date_parse.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"

/* Returns how many digits it took. */
static int take_digits(const char **at, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && is_digit(**at); count++)
        *value = *value * 10 + *(*at)++ - '0';
    return count;
}

static bool take_one_of(const char **at, const char *characters) {
    bool found = **at && strchr(characters, **at);
    *at += found;
    return found;
}

static bool take_word(const char **at, const char *word) {
    size_t length = strlen(word);
    bool found = strncasecmp(*at, word, length) == 0;
    *at += found ? length : 0;
    return found;
}

static void skip(const char **at, const char *characters) { *at += strspn(*at, characters); }

bool parse_period(const char *text, int *first_day, int *last_day) {
    date d = {0, 1, 1};
    int parts = 1;
    if (take_digits(&text, 4, &d.year) != 4)
        return false;
    if (is_digit(*text)) {
        parts = 3;
        if (take_digits(&text, 2, &d.month) != 2 || take_digits(&text, 2, &d.day) != 2)
            return false;
    }
    for (; parts < 3 && take_one_of(&text, "-/"); parts++)
        if (!take_digits(&text, 2, parts == 1 ? &d.month : &d.day))
            return false;
    if (*text || !date_is_valid(d))
        return false;
    *first_day = day_of_date(d);
    d.month = parts == 1 ? 12 : d.month;
    d.day = parts == 3 ? d.day : days_in_month(d.year, d.month);
    *last_day = day_of_date(d);
    return true;
}

typedef struct {
    int hour, minute, second, us;
} clock_reading;

static bool take_clock(const char **at, clock_reading *clock) {
    *clock = (clock_reading){0};
    if (!take_digits(at, 2, &clock->hour))
        return false;
    take_one_of(at, ":");
    if (take_digits(at, 2, &clock->minute) != 2)
        return false;
    if ((take_one_of(at, ":") || is_digit(**at)) && take_digits(at, 2, &clock->second) != 2)
        return false;
    if (take_one_of(at, ".,")) {
        int tenths_of_us = 0, count = take_digits(at, 7, &tenths_of_us);
        if (!count)
            return false;
        for (; count < 7; count++)
            tenths_of_us *= 10;
        skip(at, "0123456789");
        clock->us = (tenths_of_us + 5) / 10;
    }
    return clock->minute < 60 && clock->second <= 60;
}

static int64_t clock_us(clock_reading c) {
    return (((int64_t)c.hour * 60 + c.minute) * 60 + c.second) * US_PER_SECOND + c.us;
}

bool parse_clock(const char *text, int64_t *us) {
    clock_reading clock;
    if (!take_clock(&text, &clock) || *text)
        return false;
    *us = clock_us(clock);
    return *us <= US_PER_DAY;
}

static bool take_month_name(const char **at, int *month) {
    static const char *const NAMES[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    for (int i = 0; i < 12; i++)
        if (strncasecmp(*at, NAMES[i], 3) == 0) {
            if (!take_word(at, NAMES[i]))
                *at += 3;
            *month = i + 1;
            return true;
        }
    return false;
}

typedef enum { DATE_READ, DATE_UNREADABLE, DATE_AMBIGUOUS } date_reading;

static date_reading take_date(const char **at, date *d) {
    int part[3] = {0}, digits[3] = {0}, named = -1;
    bool dotted = false;
    for (int i = 0; i < 3; i++) {
        if (i) {
            dotted |= **at == '.';
            skip(at, "-/., ");
        }
        digits[i] = take_digits(at, i == 0 || (i == 2 && digits[0] < 4) ? 4 : 2, &part[i]);
        if (!digits[i]) {
            if (named >= 0 || i == 2 || !take_month_name(at, &part[i]))
                return DATE_UNREADABLE;
            named = i;
        }
    }
    if (digits[0] == 4) {
        *d = (date){part[0], part[1], part[2]};
        return DATE_READ;
    }
    if (digits[2] != 4)
        return DATE_AMBIGUOUS;
    /* Wherever dates are written with dots, the day comes first. */
    if (named < 0 && !dotted && part[0] != part[1] && part[0] <= 12 && part[1] <= 12)
        return DATE_AMBIGUOUS;
    bool month_first = named == 0 || (named < 0 && !dotted && part[1] > 12);
    *d = (date){part[2], part[!month_first], part[month_first]};
    return DATE_READ;
}

static bool take_half_of_day(const char **at, clock_reading *clock) {
    skip(at, " ");
    take_word(at, "\xE2\x80\xAF"); /* the narrow space that newer systems put before AM */
    bool afternoon = take_word(at, "pm");
    if (!afternoon && !take_word(at, "am"))
        return clock->hour < 24;
    bool valid = clock->hour >= 1 && clock->hour <= 12;
    clock->hour = clock->hour % 12 + 12 * afternoon;
    return valid;
}

static bool take_zone(const char **at, int64_t *ahead_us) {
    skip(at, " ");
    (void)(take_word(at, "z") || take_word(at, "utc") || take_word(at, "ut") ||
           take_word(at, "gmt"));
    int sign = **at == '-' ? -1 : 1, hours = 0, minutes = 0;
    if (take_one_of(at, "+-")) {
        if (take_digits(at, 2, &hours) != 2)
            return false;
        take_one_of(at, ":");
        take_digits(at, 2, &minutes);
    }
    *ahead_us = sign * clock_us((clock_reading){hours, minutes, 0, 0});
    return hours <= 14 && minutes < 60;
}

bool parse_time(const char *text, int64_t *unix_us, failure *why) {
    const char *at = text;
    date d = {0};
    date_reading reading = take_date(&at, &d);
    if (reading == DATE_AMBIGUOUS)
        return FAIL_INPUT(why, "the date in '%.60s' is ambiguous; write it as YYYY-MM-DD", text);
    skip(&at, "Tt, ");
    clock_reading clock;
    int64_t ahead_us = 0;
    if (reading != DATE_READ || !date_is_valid(d) || !take_clock(&at, &clock) ||
        !take_half_of_day(&at, &clock) || !take_zone(&at, &ahead_us) || *at)
        return FAIL_INPUT(why, "'%.60s' is not a time; write it as 2015-03-17T04:05:06.197Z", text);
    *unix_us = day_of_date(d) * US_PER_DAY + clock_us(clock) - ahead_us;
    if (clock.second == 60) {
        int64_t start_us = *unix_us - clock.us;
        if (start_us % US_PER_DAY || !day_ends_in_leap_second(day_of_time(start_us) - 1))
            return FAIL_INPUT(why, "'%.60s' has a second 60 but is no leap second", text);
        *unix_us = TIME_IN_LEAP_SECOND;
    }
    return true;
}
