#include "fetch/activity.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "fetch/cache.h"

enum { FIELDS = 28, KP_AT = 7, F107_AT = 25, LARGEST_FILE = 64 << 20 };

static bool read_index(const char *text, double most, float *index) {
    double value = 0;
    if (!text_to_double(text, &value) || !(value <= most))
        return false;
    *index = value < 0 ? NAN : (float)value;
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
    for (char *line; number++, (line = text_next_line(&text));) {
        day_activity day;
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

typedef struct {
    buffer reply;
    activity *parsed;
} activity_reader;

static void activity_reader_free(activity_reader *r) { buffer_free(&r->reply); }

static bool read_reply(void *context, failure *why) {
    activity_reader *r = context;
    SCOPED(buffer) text = {0};
    return text_decode(buffer_bytes(&r->reply), &text, why) &&
           parse_activity(text.data, r->parsed, why);
}

static bool read_activity_file(const char *name, activity *a, failure *why) {
    SCOPED(buffer) text = {0};
    return read_text_file(name, &text, why) &&
           (parse_activity(text.data, a, why) || FAIL_IN(why, "%s", name));
}

bool load_activity(const char *origin, connection *c, activity *a, failure *why) {
    origin = origin ? origin : "https://kp.gfz.de/app/files/Kp_ap_Ap_SN_F107_since_1932.txt";
    if (!text_starts(origin, "https://") && !text_starts(origin, "http://"))
        return read_activity_file(origin, a, why);
    path stored = cache_path_for_url(c->settings, "kp", origin);
    if (c->settings->offline && file_size(stored.text) < 0)
        return FAIL(why, IONTURB_ERROR_NO_DATA,
                    "the cache has no Kp file, and --offline is set; give one with --kp-file");
    if (c->settings->offline || cache_is_fresh(stored.text))
        return read_activity_file(stored.text, a, why);
    SCOPED(activity_reader) reader = {.parsed = a};
    request r = {.url = origin,
                 .subject = origin,
                 .most_bytes = LARGEST_FILE,
                 .to_memory = &reader.reply,
                 .check = read_reply,
                 .context = &reader};
    return transfer(c, &r, why) && write_buffer(stored.text, &reader.reply, why);
}

static int compare_days(const void *day, const void *item) {
    return COMPARE(*(const int *)day, ((const day_activity *)item)->day);
}

const day_activity *activity_of_day(const activity *a, int day) {
    return a->count ? bsearch(&day, a->items, a->count, sizeof *a->items, compare_days) : NULL;
}
