#include "options/day_request.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/text.h"
#include "missions/catalogue.h"
#include "options/spelling.h"

enum { MOST_DAYS = 200000, LONGEST_WORD = 4000 };

#define HOW_TO_WRITE_DATES "write 2015-03-17, 2015-03, 2015, yesterday or 2015-03-16..2015-03-19"

static const struct {
    const char *word;
    int days_ago; /* in UT */
} NAMED_DAYS[] = {{"today", 0}, {"yesterday", 1}, {"tomorrow", -1}};

/* ---- The form of a word: dates, then satellites; either part may be empty ---- */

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

static size_t length_of_named_day(const char *text) {
    for (size_t i = 0; i < COUNT_OF(NAMED_DAYS); i++)
        if (strncasecmp(text, NAMED_DAYS[i].word, strlen(NAMED_DAYS[i].word)) == 0)
            return strlen(NAMED_DAYS[i].word);
    return 0;
}

static size_t length_of_dates(const char *word) {
    if (!is_digit(*word) && !length_of_named_day(word))
        return 0;
    const char *end = word;
    for (size_t step; (step = MAX(strspn(end, "0123456789-/.,"), length_of_named_day(end)));)
        end += step;
    return (size_t)(end - word);
}

static bool has_the_form(const char *word) {
    SCOPED(satellite_list) satellites = {0};
    return *word && strlen(word) <= LONGEST_WORD &&
           read_satellites(word + length_of_dates(word), &satellites);
}

static bool exists(const char *word) { return access(word, F_OK) == 0; }

bool names_days(const char *const *words, size_t count) {
    bool has_date = false, has_satellite = false, all_exist = true;
    if (!count || (!has_the_form(words[0]) && !*guess_date(words[0]).text))
        return false;
    for (size_t i = 0; i < count; i++) {
        const char *word = words[i];
        all_exist &= exists(word);
        if (has_the_form(word)) {
            has_date |= length_of_dates(word) > 0;
            has_satellite |= word[length_of_dates(word)] != '\0';
        } else if (exists(word)) {
            return false;
        } else {
            has_date |= *guess_date(word).text != '\0';
        }
    }
    /* 20150317A is also the name of that day's results, which are no input. */
    return has_date && (has_satellite || !all_exist);
}

/* ---- Dates ---- */

typedef struct {
    int first, last;
} day_span;

static bool read_period(const char *text, int today, day_span *days) {
    for (size_t i = 0; i < COUNT_OF(NAMED_DAYS); i++)
        if (text_same_ignoring_case(text, NAMED_DAYS[i].word)) {
            days->first = days->last = today - NAMED_DAYS[i].days_ago;
            return true;
        }
    return parse_period(text, &days->first, &days->last);
}

static bool fail_as_no_date(const char *whole, const char *part, failure *why) {
    stamp meant = guess_date(part);
    if (!*meant.text)
        meant = guess_date(whole);
    return *meant.text ? FAIL_USAGE(why, "not a date; did you mean %s?", meant.text)
                       : FAIL_USAGE(why, "not a date; " HOW_TO_WRITE_DATES);
}

static bool parse_span(const char *text, int today, day_span *days, failure *why) {
    const char *dots = strstr(text, ".."), *end = dots ? dots + 2 : text;
    path start = path_format("%.*s", dots ? (int)(dots - text) : LONGEST_WORD, text);
    day_span from, to;
    if (!read_period(start.text, today, &from))
        return fail_as_no_date(text, start.text, why);
    if (!read_period(end, today, &to))
        return fail_as_no_date(text, *end == '.' ? text : end, why);
    if (to.last < from.first)
        return FAIL_USAGE(why, "the range ends before it starts");
    if (from.first > today)
        return FAIL_USAGE(why, "that is in the future: today is %s in UT",
                          format_day(today, "-").text);
    *days = (day_span){from.first, MIN(to.last, today)};
    return true;
}

bool names_only_dates(const char *const *words, size_t count, int today, int *first_day,
                      int *last_day) {
    day_span all = {INT_MAX, INT_MIN}, days;
    failure ignored;
    for (size_t i = 0; i < count; i++) {
        path dates = path_format("%s", words[i]);
        char *cursor = dates.text;
        for (const char *span; (span = text_next_word(&cursor, ","));) {
            if (!parse_span(span, today, &days, &ignored))
                return false;
            all = (day_span){MIN(all.first, days.first), MAX(all.last, days.last)};
        }
    }
    if (all.first > all.last)
        return false;
    *first_day = all.first;
    *last_day = all.last;
    return true;
}

/* ---- Satellite-days ---- */

static bool add_span(const satellite *s, day_span span, day_request *days, failure *why) {
    for (int day = MAX(span.first, day_of_date(s->first_day)); day <= span.last; day++) {
        if (days->count == MOST_DAYS)
            return FAIL_USAGE(why, "more than the limit of %d satellite-days", MOST_DAYS);
        if (!LIST_ADD(days, ((satellite_day){day, s}), why))
            return false;
    }
    return true;
}

static bool is_on_esas_server(const satellite *s) {
    for (const product *const *p = s->mission->products; *p; p++)
        if ((*p)->esa.file_type)
            return true;
    return false;
}

static bool add_for_each(const satellite_list *satellites, day_span span, day_request *days,
                         failure *why) {
    if (!satellites->count)
        return FAIL_USAGE(why,
                          "which satellite? Add A, B, C, ABC, or one that ionturb missions lists");
    for (size_t i = 0; i < satellites->count; i++) {
        const satellite *s = satellites->items[i];
        if (!is_on_esas_server(s))
            return FAIL_USAGE(why, "%s is not on ESA's server; give its files instead", s->title);
        if (span.last < day_of_date(s->first_day))
            return FAIL_USAGE(why, "that is before %s's launch on %s", s->mission->name,
                              format_day(day_of_date(s->first_day), "-").text);
        if (!add_span(s, span, days, why))
            return false;
    }
    return true;
}

static bool add_days(const char *word, const satellite_list *common, int today, day_request *days,
                     failure *why) {
    SCOPED(satellite_list) own = {0};
    size_t length = length_of_dates(word);
    const satellite_list *satellites =
        read_satellites(word + length, &own) && own.count ? &own : common;
    path dates = path_format("%.*s", (int)length, word);
    char *cursor = dates.text;
    day_span span;
    for (const char *text; (text = text_next_word(&cursor, ","));)
        if (!parse_span(text, today, &span, why) || !add_for_each(satellites, span, days, why))
            return false;
    return true;
}

static bool fail_as_neither(const char *word, failure *why) {
    guess meant = {word};
    stamp date_meant = guess_date(word);
    if (*date_meant.text)
        return FAIL_USAGE(why, "%.200s: not a date; did you mean %s?", word, date_meant.text);
    for (size_t i = 0; satellite_at(i); i++)
        guess_among(&meant, satellite_at(i)->id);
    if (meant.best)
        return FAIL_USAGE(why, "'%.200s' is neither a date nor a satellite; did you mean %s?", word,
                          meant.best);
    return FAIL_USAGE(
        why,
        "'%.200s' is neither a date nor a satellite: A, B, C, or one that ionturb missions lists",
        word);
}

static int compare_days(const void *a, const void *b) {
    return compare_satellite_days(*(const satellite_day *)a, *(const satellite_day *)b);
}

static void sort_without_repeats(day_request *days) {
    size_t kept = 0;
    LIST_SORT(days, compare_days);
    for (size_t i = 0; i < days->count; i++)
        if (!kept || compare_days(&days->items[i], &days->items[kept - 1]))
            days->items[kept++] = days->items[i];
    days->count = kept;
}

bool parse_day_request(const char *const *words, size_t count, const satellite *given, int today,
                       day_request *days, failure *why) {
    SCOPED(satellite_list) common = {0};
    for (size_t i = 0; i < count; i++) {
        if (!has_the_form(words[i]))
            return fail_as_neither(words[i], why);
        if (!length_of_dates(words[i]) && !read_satellites(words[i], &common))
            return FAIL_MEMORY(why);
    }
    if (given && !common.count && !satellite_list_add(&common, given, why))
        return false;
    for (size_t i = 0; i < count; i++)
        if (length_of_dates(words[i]) && !add_days(words[i], &common, today, days, why))
            return FAIL_IN(why, "%.200s", words[i]);
    sort_without_repeats(days);
    return days->count || FAIL_USAGE(why, "give days and satellites, such as 2015-03-17 A");
}

/* ---- Stray words ---- */

/* With a folder or an ending. 0.5 and 2..5 have neither. */
static bool looks_like_a_path(const char *word) {
    const char *dot = strrchr(word, '.');
    return (strchr(word, '/') && word[strspn(word, "0123456789/")]) ||
           (dot && dot[strspn(dot, ".0123456789")]);
}

bool refuse_stray_words(const char *const *words, size_t count, failure *why) {
    for (size_t i = 0; i < count && count > 1; i++) {
        const char *word = words[i];
        if (exists(word) || looks_like_a_path(word))
            continue;
        if (has_the_form(word) && !length_of_dates(word))
            return FAIL_USAGE(why, "stray word '%.200s': with files, write --satellite %.200s",
                              word, word);
        return FAIL_USAGE(why,
                          "stray word '%.200s': there is no such file or folder. The values of an "
                          "option take commas, as in --te-flags 20,10",
                          word);
    }
    return true;
}
