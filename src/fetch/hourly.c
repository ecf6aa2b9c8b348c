#include "fetch/hourly.h"

#include <math.h>
#include <string.h>

#include "base/calendar.h"
#include "base/text.h"

enum { HOURS_A_DAY = 24 };

static bool is_wanted(const hourly_table *t, int day) {
    return t->first_day <= day && day <= t->last_day;
}

/* Past blank lines, comments, and the blanks that open a line. */
static const char *first_data(const char *text) {
    text += strspn(text, " \t\n");
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, " \t\n");
    }
    return text;
}

static char *next_data_line(char **text, size_t *number) {
    for (char *line; (line = text_next_line(text));) {
        ++*number;
        line = text_trim(line);
        if (*line && *line != '#')
            return line;
    }
    return NULL;
}

/* ---- OMNI2. Fields count from 1, as in SPDF's omni2.text. ---- */

enum { OMNI_YEAR = 1, OMNI_DAY_OF_YEAR = 2, OMNI_HOUR = 3 };
enum { OMNI_FIELDS = 55 }; /* the extended form adds more at the end */

typedef struct {
    int number;
    const char *name;
    double fill, low, high;
    size_t offset; /* in hourly_values */
} omni_field;

static const omni_field OMNI_VALUES[] = {
    {16, "By", 999.9, -999, 999, offsetof(hourly_values, by_nt)},
    {17, "Bz", 999.9, -999, 999, offsetof(hourly_values, bz_nt)},
    {25, "the speed", 9999, 0, 5000, offsetof(hourly_values, speed_km_s)},
    {39, "Kp", 99, 0, 90, offsetof(hourly_values, kp)},
    {41, "Dst", 99999, -5000, 1000, offsetof(hourly_values, dst_nt)},
    {42, "AE", 9999, 0, 9000, offsetof(hourly_values, ae_nt)},
};

bool looks_like_omni(const char *text) {
    char line[1024], *cursor = line;
    const char *start = first_data(text);
    text_copy(line, MIN(strcspn(start, "\n") + 1, sizeof line), start);
    size_t count = 0;
    int year = 0;
    for (const char *word; (word = text_next_word(&cursor, " \t"));)
        if (++count == OMNI_YEAR && !text_to_int(word, 1963, 2199, &year))
            return false;
    return count >= OMNI_FIELDS;
}

static bool read_omni_time(const char *const *field, int *day, int *hour) {
    int year = 0, day_in_year = 0;
    if (!text_to_int(field[OMNI_YEAR], 1963, 2199, &year) ||
        !text_to_int(field[OMNI_DAY_OF_YEAR], 1, 366, &day_in_year) ||
        !text_to_int(field[OMNI_HOUR], 0, HOURS_A_DAY - 1, hour))
        return false;
    *day = day_of_date((date){year, 1, 1}) + day_in_year - 1;
    return date_of_day(*day).year == year;
}

/* OMNI writes 4- as 37 and 4+ as 43; GFZ as 3.667 and 4.333. */
static double kp_from_tenths(double tenths) { return round(round(tenths * 0.3) / 3 * 1000) / 1000; }

static bool read_omni_values(const char *const *field, hourly_values *hour, failure *why) {
    for (size_t i = 0; i < COUNT_OF(OMNI_VALUES); i++) {
        const omni_field *f = &OMNI_VALUES[i];
        double value = 0;
        if (!text_to_double(field[f->number], &value) ||
            !(value == f->fill || (value >= f->low && value <= f->high)))
            return FAIL_INPUT(why, "'%.20s' in field %d cannot be %s", field[f->number], f->number,
                              f->name);
        *(double *)((char *)hour + f->offset) = value == f->fill ? NAN : value;
    }
    hour->kp = kp_from_tenths(hour->kp);
    return true;
}

/* Keeps the first OMNI_FIELDS, and counts all. */
static size_t split_omni_line(char *line, const char *field[1 + OMNI_FIELDS]) {
    size_t count = 0;
    for (const char *word; (word = text_next_word(&line, " \t"));)
        if (++count <= OMNI_FIELDS)
            field[count] = word;
    return count;
}

bool parse_omni(char *text, hourly_table *t, failure *why) {
    size_t number = 0, lines = 0, fields = 0;
    bool only_midnights = true;
    for (char *line; (line = next_data_line(&text, &number)); lines++) {
        const char *field[1 + OMNI_FIELDS];
        size_t count = split_omni_line(line, field);
        int day = 0, hour = 0;
        if (count < OMNI_FIELDS || !read_omni_time(field, &day, &hour))
            return FAIL_INPUT(why,
                              "line %zu is not an hour of OMNI2: a year, a day and an hour, in "
                              "%d or more fields",
                              number, OMNI_FIELDS);
        /* A field that is lost, or two that touch, would shift those behind it. */
        if (lines && count != fields)
            return FAIL_INPUT(why, "line %zu has %zu fields, and those before it have %zu", number,
                              count, fields);
        fields = count;
        only_midnights &= hour == 0;
        if (!is_wanted(t, day))
            continue;
        hourly_values values = {.start_us = day * US_PER_DAY + hour * US_PER_HOUR};
        if (!read_omni_values(field, &values, why))
            return FAIL_IN(why, "line %zu", number);
        if (!LIST_ADD(&t->hours, values, why))
            return false;
    }
    if (lines > 1 && only_midnights)
        return FAIL_INPUT(why, "it holds OMNI's means of a day or more; give omni2_YYYY.dat");
    return lines || FAIL_INPUT(why, "it holds no hours of OMNI2");
}

/* ---- Kyoto's Dst. Columns count from 1, as in the WDC's description of its format. ---- */

typedef struct {
    size_t column, width;
} fixed_field;

static const fixed_field DST_YEAR = {4, 2}, DST_MONTH = {6, 2}, DST_DAY = {9, 2},
                         DST_CENTURY = {15, 2}, DST_BASE = {17, 4}, DST_FIRST_HOUR = {21, 4};
enum { DST_LINE_LENGTH = 120, DST_FILL = 9999, DST_BASE_UNIT_NT = 100, DST_FIRST_YEAR = 1957 };

bool looks_like_kyoto_dst(const char *text) {
    const char *start = first_data(text);
    return text_starts(start, "DST") && strspn(start + 3, "0123456789 ") == 4 && start[7] == '*';
}

/* A blank field leaves `value` as it is. */
static bool read_fixed(const char *line, fixed_field f, int *value) {
    char text[8];
    text_copy(text, f.width + 1, line + f.column - 1);
    return !text[strspn(text, " ")] || text_to_int(text, -999, 9999, value);
}

static bool read_dst_date(const char *line, int *day) {
    date d = {.year = -1};
    int century = 0; /* some files leave it blank */
    if (!read_fixed(line, DST_YEAR, &d.year) || !read_fixed(line, DST_MONTH, &d.month) ||
        !read_fixed(line, DST_DAY, &d.day) || !read_fixed(line, DST_CENTURY, &century) ||
        d.year < 0)
        return false;
    if (!century)
        century = d.year < DST_FIRST_YEAR % 100 ? 20 : 19;
    d.year += 100 * century;
    if (!date_is_valid(d))
        return false;
    *day = day_of_date(d);
    return true;
}

static bool read_dst_hours(const char *line, double dst_nt[HOURS_A_DAY]) {
    int base = 0;
    if (!read_fixed(line, DST_BASE, &base))
        return false;
    fixed_field field = DST_FIRST_HOUR;
    for (int hour = 0; hour < HOURS_A_DAY; hour++) {
        int value = DST_FILL;
        if (!read_fixed(line, field, &value))
            return false;
        dst_nt[hour] = value == DST_FILL ? NAN : (double)(base * DST_BASE_UNIT_NT + value);
        field.column += field.width;
    }
    return true;
}

bool parse_kyoto_dst(char *text, hourly_table *t, failure *why) {
    size_t number = 0, days = 0;
    for (char *line; (line = next_data_line(&text, &number));) {
        int day = 0;
        double dst_nt[HOURS_A_DAY];
        if (text_starts(line, "[Created")) /* closes the real-time files */
            continue;
        if (!looks_like_kyoto_dst(line) || strlen(line) != DST_LINE_LENGTH ||
            !read_dst_date(line, &day) || !read_dst_hours(line, dst_nt))
            return FAIL_INPUT(why, "line %zu is not a day of Kyoto's Dst, in %d characters", number,
                              DST_LINE_LENGTH);
        days++;
        for (int hour = 0; hour < HOURS_A_DAY && is_wanted(t, day); hour++) {
            hourly_values values = {.start_us = day * US_PER_DAY + hour * US_PER_HOUR,
                                    .dst_nt = dst_nt[hour],
                                    .kp = NAN,
                                    .ae_nt = NAN,
                                    .by_nt = NAN,
                                    .bz_nt = NAN,
                                    .speed_km_s = NAN};
            if (!LIST_ADD(&t->hours, values, why))
                return false;
        }
    }
    return days || FAIL_INPUT(why, "it holds no days of Dst");
}
