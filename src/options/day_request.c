#include "options/day_request.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/text.h"

#define LAUNCH ((date){2013, 11, 22})
#define DATE_CHARACTERS "0123456789-/.,"
#define SATELLITE_CHARACTERS "ABCabc,"
enum { MOST_DAYS = 200000 };

/* Digits and separators, then letters of satellites; either part may be empty. */
static bool has_the_form(const char *word, size_t *date_length) {
    *date_length = is_digit(*word) ? strspn(word, DATE_CHARACTERS) : 0;
    const char *letters = word + *date_length;
    return *word && !letters[strspn(letters, SATELLITE_CHARACTERS)];
}

bool names_days(const char *const *words, size_t count) {
    size_t length = 0;
    if (!count || !has_the_form(words[0], &length))
        return false;
    bool has_date = false, has_satellite = false, all_exist = true;
    for (size_t i = 0; i < count; i++) {
        all_exist &= access(words[i], F_OK) == 0;
        if (has_the_form(words[i], &length)) {
            has_date |= length > 0;
            has_satellite |= words[i][length] != '\0';
        } else if (access(words[i], F_OK) == 0) {
            return false;
        }
    }
    /* 20150317A is also the name of that day's results, which are no input. */
    return has_date && (has_satellite || !all_exist);
}

static bool parse_span(char *text, int today, int *first, int *last, failure *why) {
    char *dots = strstr(text, "..");
    if (dots)
        *dots = '\0';
    const char *end = dots ? dots + 2 : text;
    int first_ends = 0, last_starts = 0, launch = day_of_date(LAUNCH);
    if (!parse_period(text, first, &first_ends) || !parse_period(end, &last_starts, last))
        return FAIL_USAGE(why,
                          "not a date; write 2015-03-17, 2015-03, 2015 or 2015-03-16..2015-03-19");
    if (*last < *first)
        return FAIL_USAGE(why, "the range ends before it starts");
    if (*last < launch)
        return FAIL_USAGE(why, "that is before Swarm's launch on %s", format_day(launch, "-").text);
    *first = MAX(*first, launch);
    if (last_starts <= today)
        *last = MIN(*last, today);
    return true;
}

static bool add_days(const char *word, size_t date_length, unsigned satellites, int today,
                     day_request *days, failure *why) {
    path dates = path_format("%.*s", (int)date_length, word);
    char *cursor = dates.text;
    for (char *span; (span = text_next_word(&cursor, ","));) {
        int first = 0, last = 0;
        if (!parse_span(span, today, &first, &last, why))
            return false;
        if (!satellites)
            return FAIL_USAGE(why, "which satellite? Add A, B, C or ABC");
        if (days->count + 3 * (size_t)(last - first + 1) > MOST_DAYS)
            return FAIL_USAGE(why, "more than the limit of %d satellite-days", MOST_DAYS);
        for (int day = first; day <= last; day++)
            for (int s = 0; s < 3; s++)
                if ((satellites & 1U << s) &&
                    !LIST_ADD(days, ((satellite_day){day, (char)('A' + s)}), why))
                    return false;
    }
    return true;
}

static unsigned satellites_in(const char *letters) {
    unsigned satellites = 0;
    for (; *letters; letters++)
        satellites |= *letters == ',' ? 0 : 1U << (toupper((uint8_t)*letters) - 'A');
    return satellites;
}

static int compare_days(const void *first, const void *second) {
    const satellite_day *a = first, *b = second;
    return a->day != b->day ? COMPARE(a->day, b->day) : COMPARE(a->satellite, b->satellite);
}

bool parse_day_request(const char *const *words, size_t count, int today, day_request *days,
                       failure *why) {
    unsigned common = 0;
    size_t length = 0, kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!has_the_form(words[i], &length) || length > 4000)
            return FAIL_USAGE(why, "'%.200s' is neither a date nor a satellite (A, B or C)",
                              words[i]);
        common |= length ? 0 : satellites_in(words[i]);
    }
    for (size_t i = 0; i < count; i++)
        if (has_the_form(words[i], &length) && length &&
            !add_days(words[i], length,
                      words[i][length] ? satellites_in(words[i] + length) : common, today, days,
                      why))
            return FAIL_IN(why, "%.200s", words[i]);
    LIST_SORT(days, compare_days);
    for (size_t i = 0; i < days->count; i++)
        if (!kept || compare_days(&days->items[i], &days->items[kept - 1]))
            days->items[kept++] = days->items[i];
    days->count = kept;
    return kept || FAIL_USAGE(why, "give days and satellites, such as 2015-03-17 A");
}
