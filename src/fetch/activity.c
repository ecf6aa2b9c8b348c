#include "fetch/activity.h"

#include <math.h>

#include "base/calendar.h"
#include "base/text.h"

#define GFZ_FILE "https://kp.gfz.de/app/files/Kp_ap_Ap_SN_F107_since_1932.txt"

/* Fields count from 0. The adjusted F10.7 follows the observed one. */
enum { FIELDS = 28, KP_AT = 7, F107_AT = 25 };

static bool read_index(const char *text, double most, double *index) {
    double value = 0;
    if (!text_to_double(text, &value) || !(value <= most))
        return false;
    *index = value < 0 ? NAN : value;
    return true;
}

static bool read_day(char *line, day_activity *out) {
    const char *word[FIELDS + 1];
    size_t count = 0;
    while (count <= FIELDS && (word[count] = text_next_word(&line, " \t")))
        count++;
    date d;
    if (count != FIELDS || !text_to_int(word[0], 0, 9999, &d.year) ||
        !text_to_int(word[1], 1, 12, &d.month) || !text_to_int(word[2], 1, 31, &d.day) ||
        !date_is_valid(d))
        return false;
    out->day = day_of_date(d);
    for (int i = 0; i < KP_PER_DAY; i++)
        if (!read_index(word[KP_AT + i], 9, &out->kp[i]))
            return false;
    return read_index(word[F107_AT], 1e4, &out->f107_sfu);
}

bool parse_activity(char *text, activity *a, failure *why) {
    size_t number = 0;
    a->count = 0;
    for (char *line; (line = text_next_line(&text));) {
        day_activity day;
        number++;
        if (!*(line = text_trim(line)) || *line == '#')
            continue;
        if (!read_day(line, &day))
            return FAIL_INPUT(
                why, "line %zu is not a day of GFZ's Kp_ap_Ap_SN_F107 file, with %d fields", number,
                FIELDS);
        if (a->count && day.day <= a->items[a->count - 1].day)
            return FAIL_INPUT(why, "line %zu: the days do not rise", number);
        if (!LIST_ADD(a, day, why))
            return false;
    }
    return a->count || FAIL_INPUT(why, "it holds no days of Kp");
}

static bool take_days(char *text, void *days, failure *why) {
    return parse_activity(text, days, why);
}

bool load_activity(const char *origin, server *s, activity *a, failure *why) {
    text_reader reader = {
        .what = "Kp", .option = "--kp-file", .section = "kp", .parse = take_days, .context = a};
    return read_published(s, origin ? origin : GFZ_FILE, &reader, why);
}
