#include "options/spelling.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

/* ---- Words ---- */

enum { LONGEST_WORD = 40, SHORTEST_START = 3 };

static bool same_letter(char a, char b) { return tolower((uint8_t)a) == tolower((uint8_t)b); }

/* Letters added, dropped, changed, or swapped with the next: the optimal string alignment distance.
 * slips[i][k] is that between the first i letters of `a` and the first k of `b`. */
static size_t count_slips(const char *a, const char *b) {
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1];
    size_t a_length = strnlen(a, LONGEST_WORD), b_length = strnlen(b, LONGEST_WORD);
    for (size_t i = 0; i <= a_length; i++)
        for (size_t k = 0; k <= b_length; k++) {
            if (!i || !k) {
                slips[i][k] = i + k;
                continue;
            }
            size_t changed = slips[i - 1][k - 1] + !same_letter(a[i - 1], b[k - 1]);
            slips[i][k] = MIN(changed, MIN(slips[i - 1][k], slips[i][k - 1]) + 1);
            if (i > 1 && k > 1 && same_letter(a[i - 1], b[k - 2]) &&
                same_letter(a[i - 2], b[k - 1]))
                slips[i][k] = MIN(slips[i][k], slips[i - 2][k - 2] + 1);
        }
    return slips[a_length][b_length];
}

/* A third of the letters may be wrong. A word cut short is as near as one with two slips. */
void guess_among(guess *g, const char *right_word) {
    size_t length = strlen(g->typed), slips = count_slips(g->typed, right_word);
    bool is_start = length >= SHORTEST_START && strncasecmp(g->typed, right_word, length) == 0;
    if (is_start)
        slips = MIN(slips, 2);
    if ((is_start || slips <= MAX(length, strlen(right_word)) / 3) &&
        (!g->best || slips < g->slips)) {
        g->best = right_word;
        g->slips = slips;
    }
}

/* ---- Dates ---- */

enum { MOST_PARTS = 6, FIRST_SHORT_YEAR = 1957 };

typedef struct {
    int value;
    size_t digits; /* 0 for a month's name */
} date_part;

typedef struct {
    date_part at[MOST_PARTS];
    size_t count;
} date_parts;

static int month_named(const char *text) {
    static const char *const MONTHS[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                         "aug", "sep", "oct", "nov", "dec", NULL};
    char start[4];
    text_copy(start, sizeof start, text);
    return text_choice(start, MONTHS) + 1;
}

static void add_part(date_parts *parts, const char *digits, size_t count) {
    char text[8];
    text_copy(text, count + 1, digits);
    if (parts->count < MOST_PARTS)
        parts->at[parts->count++] = (date_part){(int)strtol(text, NULL, 10), count};
}

/* Cuts 20150317, 17032015, 150317 and 2015076 into their parts. */
static bool add_digits(date_parts *parts, const char *digits, size_t count) {
    bool year_first = text_starts(digits, "19") || text_starts(digits, "20");
    const char *widths = count == 8   ? (year_first ? "422" : "224")
                         : count == 7 ? "43"
                         : count == 6 ? "222"
                                      : NULL;
    if (count <= 4)
        add_part(parts, digits, count);
    for (; widths && *widths; digits += *widths++ - '0')
        add_part(parts, digits, (size_t)(*widths - '0'));
    return count <= 4 || widths;
}

/* Numbers and months' names, up to a time of day. The letters O and l may stand for digits. */
static bool split_date(const char *typed, date_parts *parts) {
    char text[2 * LONGEST_WORD];
    text_copy(text, sizeof text, typed);
    for (char *c = text + 1; *text && *c; c++)
        if (strchr("Ool", *c) && !isalpha((uint8_t)c[-1]) && !isalpha((uint8_t)c[1]))
            *c = *c == 'l' ? '1' : '0';
    for (const char *c = text; *c && !(parts->count == 3 && strchr("Tt", *c));) {
        size_t digits = strspn(c, "0123456789"), letters = 0;
        while (isalpha((uint8_t)c[letters]))
            letters++;
        if (parts->count == MOST_PARTS || (digits && !add_digits(parts, c, digits)) ||
            (letters && !month_named(c)))
            return false;
        if (letters)
            parts->at[parts->count++] = (date_part){month_named(c), 0};
        c += MAX(digits + letters, 1);
    }
    return true;
}

/* A day that the month lacks becomes its last. */
static stamp format_likely_day(int year, int month, int day) {
    if (year < 100)
        year += year < FIRST_SHORT_YEAR % 100 ? 2000 : 1900;
    date d = month > 12 ? (date){year, day, month} : (date){year, month, day};
    if (!date_is_valid((date){d.year, d.month, 1}) || d.day < 1 || d.day > 31)
        return (stamp){""};
    d.day = MIN(d.day, days_in_month(d.year, d.month));
    return format_day(day_of_date(d), "-");
}

static stamp guess_day(const date_part *p) {
    if (p[2].digits != 4 && p[0].digits)
        return format_likely_day(p[0].value, p[1].value, p[2].value);
    return p[0].digits ? format_likely_day(p[2].value, p[1].value, p[0].value)
                       : format_likely_day(p[2].value, p[0].value, p[1].value);
}

/* "2015-076", "2015.03" or "03/2015" */
static stamp guess_from_two(date_part first, date_part second) {
    date_part year = second.digits == 4 ? second : first,
              rest = second.digits == 4 ? first : second;
    stamp text = {""};
    if (year.digits != 4 || !date_is_valid((date){year.value, 1, 1}) || rest.value < 1)
        return text;
    if (rest.digits == 3 && rest.value <= 366)
        return format_day(day_of_date((date){year.value, 1, 1}) + rest.value - 1, "-");
    if (rest.digits == 4 && rest.value <= year.value && date_is_valid((date){rest.value, 1, 1}))
        text_format(text.text, sizeof text.text, "%d..%d", rest.value, year.value);
    else if (rest.value <= 12)
        text_format(text.text, sizeof text.text, "%d-%02d", year.value, rest.value);
    return text;
}

stamp guess_date(const char *typed) {
    stamp text = {""};
    guess word = {typed};
    date_parts parts = {0};
    guess_among(&word, "today");
    guess_among(&word, "yesterday");
    if (word.best)
        text_copy(text.text, sizeof text.text, word.best);
    if (word.best || !split_date(typed, &parts))
        return text;
    if (parts.count == 2)
        return guess_from_two(parts.at[0], parts.at[1]);
    if (parts.count == 3)
        return guess_day(parts.at);
    if (parts.count == MOST_PARTS && *guess_day(parts.at).text && *guess_day(parts.at + 3).text)
        text_format(text.text, sizeof text.text, "%s..%s", guess_day(parts.at).text,
                    guess_day(parts.at + 3).text);
    return text;
}
