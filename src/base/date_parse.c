#include "base/date_parse.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"

/* Returns how many digits it took. */
static int take_digits(const char **at, int most, int *value) {
    int count = 0;
    for (*value = 0; count < most && is_digit((*at)[count]); count++)
        *value = *value * 10 + (*at)[count] - '0';
    *at += count;
    return count;
}

static size_t digits_at(const char *text) {
    size_t count = 0;
    while (is_digit(text[count]))
        count++;
    return count;
}

static bool take_one_of(const char **at, const char *characters) {
    if (!**at || !strchr(characters, **at))
        return false;
    ++*at;
    return true;
}

static bool take_word(const char **at, const char *word) {
    size_t length = strlen(word);
    if (strncasecmp(*at, word, length) != 0)
        return false;
    *at += length;
    return true;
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

/* NASA's CDF library writes long fractions in groups: 06.197.000.000 */
static bool take_fraction(const char **at, int *us) {
    enum { DIGITS_KEPT = 7 }; /* one more than is needed, to round by */
    int tenths_of_us = 0, count = 0;
    for (; is_digit(**at) || (count && count % 3 == 0 && **at == '.' && digits_at(*at + 1) == 3);
         ++*at)
        if (**at != '.' && ++count <= DIGITS_KEPT)
            tenths_of_us = tenths_of_us * 10 + **at - '0';
    for (int i = count; i < DIGITS_KEPT; i++)
        tenths_of_us *= 10;
    *us = (tenths_of_us + 5) / 10;
    return count > 0;
}

static bool take_clock(const char **at, clock_reading *clock) {
    *clock = (clock_reading){0};
    if (!take_digits(at, 2, &clock->hour))
        return false;
    take_one_of(at, ":");
    if (take_digits(at, 2, &clock->minute) != 2)
        return false;
    if (take_one_of(at, ":") || is_digit(**at)) {
        if (take_digits(at, 2, &clock->second) != 2 ||
            (take_one_of(at, ".,") && !take_fraction(at, &clock->us)))
            return false;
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

static date_reading checked(date d) { return date_is_valid(d) ? DATE_READ : DATE_UNREADABLE; }

/* ISO 8601's ordinal date: 2015-076, or 2015076. */
static bool starts_with_day_of_year(const char *text) {
    size_t digits = digits_at(text);
    return digits == 7 ||
           (digits == 4 && text[4] && strchr("-/.: ", text[4]) && digits_at(text + 5) == 3);
}

static date_reading take_day_of_year(const char **at, date *d) {
    date new_year = {.month = 1, .day = 1};
    int number = 0;
    take_digits(at, 4, &new_year.year);
    take_one_of(at, "-/.: ");
    take_digits(at, 3, &number);
    if (!date_is_valid(new_year))
        return DATE_UNREADABLE;
    *d = date_of_day(day_of_date(new_year) + number - 1);
    return d->year == new_year.year ? DATE_READ : DATE_UNREADABLE;
}

/* 20150317, which the clock may follow at once. */
static date_reading take_compact_date(const char **at, date *d) {
    take_digits(at, 4, &d->year);
    take_digits(at, 2, &d->month);
    take_digits(at, 2, &d->day);
    return checked(*d);
}

typedef struct {
    int value;
    size_t digits; /* 0 for a month's name */
} date_part;

static bool take_date_part(const char **at, date_part *part) {
    part->digits = digits_at(*at);
    if (part->digits == 0)
        return take_month_name(at, &part->value);
    take_digits(at, 4, &part->value);
    return part->digits <= 2 || part->digits == 4;
}

static date_reading order_with_year_last(date_part first, date_part second, int year, bool dotted,
                                         date *d) {
    date day_first = {.year = year, .month = second.value, .day = first.value};
    date month_first = {.year = year, .month = first.value, .day = second.value};
    if (first.digits == 0)
        *d = month_first;
    else if (second.digits == 0 || dotted) /* wherever dates have dots, the day comes first */
        *d = day_first;
    else if (first.value <= 12 && second.value <= 12 && first.value != second.value)
        return DATE_AMBIGUOUS;
    else
        *d = second.value > 12 ? month_first : day_first;
    return checked(*d);
}

static date_reading take_date(const char **at, date *d) {
    if (starts_with_day_of_year(*at))
        return take_day_of_year(at, d);
    if (digits_at(*at) >= 8)
        return take_compact_date(at, d);
    date_part first, second, third;
    if (!take_date_part(at, &first))
        return DATE_UNREADABLE;
    bool dotted = **at == '.';
    skip(at, "-/., ");
    if (!take_date_part(at, &second))
        return DATE_UNREADABLE;
    dotted = dotted || **at == '.';
    skip(at, "-/., ");
    if (!take_date_part(at, &third) || third.digits == 0 || first.digits + second.digits == 0)
        return DATE_UNREADABLE;
    if (first.digits == 4) {
        *d = (date){.year = first.value, .month = second.value, .day = third.value};
        return checked(*d);
    }
    if (third.digits != 4)
        return DATE_AMBIGUOUS;
    return order_with_year_last(first, second, third.value, dotted, d);
}

bool parse_date(const char *text, int *day) {
    date d = {0};
    if (take_date(&text, &d) != DATE_READ)
        return false;
    take_word(&text, "z");
    *day = day_of_date(d);
    return !*text;
}

static bool take_half_of_day(const char **at, clock_reading *clock) {
    if (text_same(*at, "Z")) /* by far the commonest */
        return clock->hour < 24;
    skip(at, " ");
    take_word(at, "\xE2\x80\xAF"); /* the narrow space that newer systems put before AM */
    bool afternoon = take_word(at, "pm");
    if (!afternoon && !take_word(at, "am"))
        return clock->hour < 24;
    bool valid = clock->hour >= 1 && clock->hour <= 12;
    clock->hour = clock->hour % 12 + (afternoon ? 12 : 0);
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
    *ahead_us = sign * clock_us((clock_reading){.hour = hours, .minute = minutes});
    return hours <= 14 && minutes < 60;
}

bool parse_time(const char *text, int64_t *unix_us, failure *why) {
    const char *at = text;
    date d = {0};
    date_reading reading = take_date(&at, &d);
    if (reading == DATE_AMBIGUOUS)
        return FAIL_INPUT(why, "the date in '%.60s' is ambiguous; write it as YYYY-MM-DD", text);
    skip(&at, "Tt, /_:");
    clock_reading clock;
    int64_t ahead_us = 0;
    if (reading != DATE_READ || !take_clock(&at, &clock) || !take_half_of_day(&at, &clock) ||
        !take_zone(&at, &ahead_us) || *at)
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
