#include "options/day_request.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/text.h"
#include "missions/catalogue.h"

#define DATE_CHARACTERS "0123456789-/.,"
enum { MOST_DAYS = 200000 };

static bool add_satellite(const char *id, satellite_list *satellites) {
    const satellite *s = find_satellite(id);
    return s && satellite_list_add(satellites, s, NULL);
}

/* Ids with commas between them; ids of one letter may run together. */
static bool read_satellites(const char *text, satellite_list *satellites) {
    path copy = path_format("%s", text);
    char *cursor = copy.text;
    for (char *item; (item = text_next_word(&cursor, ",_"));) {
        bool is_one_id = add_satellite(item, satellites);
        for (const char *letter = item; !is_one_id && *letter; letter++)
            if (!add_satellite((const char[]){*letter, '\0'}, satellites))
                return false;
    }
    return true;
}

/* Digits and separators, then satellites; either part may be empty. */
static bool has_the_form(const char *word, size_t *date_length) {
    SCOPED(satellite_list) satellites = {0};
    *date_length = is_digit(*word) ? strspn(word, DATE_CHARACTERS) : 0;
    return *word && read_satellites(word + *date_length, &satellites);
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
    int first_ends = 0, last_starts = 0;
    if (!parse_period(text, first, &first_ends) || !parse_period(end, &last_starts, last))
        return FAIL_USAGE(why,
                          "not a date; write 2015-03-17, 2015-03, 2015 or 2015-03-16..2015-03-19");
    if (*last < *first)
        return FAIL_USAGE(why, "the range ends before it starts");
    if (last_starts <= today)
        *last = MIN(*last, today);
    return true;
}

static bool add_span(const satellite *s, int first, int last, day_request *days, failure *why) {
    int launch = day_of_date(s->first_day);
    if (last < launch)
        return FAIL_USAGE(why, "that is before %s's launch on %s", s->mission->name,
                          format_day(launch, "-").text);
    for (int day = MAX(first, launch); day <= last; day++) {
        if (days->count == MOST_DAYS)
            return FAIL_USAGE(why, "more than the limit of %d satellite-days", MOST_DAYS);
        if (!LIST_ADD(days, ((satellite_day){day, s}), why))
            return false;
    }
    return true;
}

static bool add_days(const char *word, size_t date_length, const satellite_list *common, int today,
                     day_request *days, failure *why) {
    SCOPED(satellite_list) own = {0};
    const satellite_list *satellites =
        read_satellites(word + date_length, &own) && own.count ? &own : common;
    path dates = path_format("%.*s", (int)date_length, word);
    char *cursor = dates.text;
    for (char *span; (span = text_next_word(&cursor, ","));) {
        int first = 0, last = 0;
        if (!parse_span(span, today, &first, &last, why))
            return false;
        if (!satellites->count)
            return FAIL_USAGE(why, "which satellite? Add A, B, C or ABC");
        for (size_t i = 0; i < satellites->count; i++)
            if (!add_span(satellites->items[i], first, last, days, why))
                return false;
    }
    return true;
}

static int compare_days(const void *a, const void *b) {
    return compare_satellite_days(*(const satellite_day *)a, *(const satellite_day *)b);
}

bool parse_day_request(const char *const *words, size_t count, int today, day_request *days,
                       failure *why) {
    SCOPED(satellite_list) common = {0};
    size_t length = 0, kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!has_the_form(words[i], &length) || length > 4000)
            return FAIL_USAGE(why, "'%.200s' is neither a date nor a satellite (A, B or C)",
                              words[i]);
        if (!length && !read_satellites(words[i], &common))
            return FAIL_MEMORY(why);
    }
    for (size_t i = 0; i < count; i++)
        if (has_the_form(words[i], &length) && length &&
            !add_days(words[i], length, &common, today, days, why))
            return FAIL_IN(why, "%.200s", words[i]);
    LIST_SORT(days, compare_days);
    for (size_t i = 0; i < days->count; i++)
        if (!kept || compare_days(&days->items[i], &days->items[kept - 1]))
            days->items[kept++] = days->items[i];
    days->count = kept;
    return kept || FAIL_USAGE(why, "give days and satellites, such as 2015-03-17 A");
}
