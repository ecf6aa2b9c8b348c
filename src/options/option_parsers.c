#include "options/option_parsers.h"

#include <math.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/text.h"
#include "options/spelling.h"

bool each_item(const option *o, const char *value, void *target, item_parser *parse, failure *why) {
    path copy = path_format("%s", value);
    char *cursor = copy.text, *item = text_next_word(&cursor, ", ");
    if (!item || strlen(value) >= sizeof copy.text)
        return EXPECTED(why, "%s", o->placeholder);
    for (; item; item = text_next_word(&cursor, ", "))
        if (!parse(o, item, target, why))
            return false;
    return true;
}

static bool read_real(const char *text, double low, double high, double *value) {
    return text_to_double(text, value) && *value >= low && *value <= high;
}

/* "2..5" */
static bool read_range(const char *text, double low, double high, range *r) {
    char first[64];
    const char *dots = strstr(text, "..");
    if (!dots || dots - text >= (long)sizeof first)
        return false;
    text_copy(first, (size_t)(dots - text) + 1, text);
    *r = (range){low, high};
    return (!*first || read_real(first, low, high, &r->low)) &&
           (!dots[2] || read_real(dots + 2, low, high, &r->high)) && (*first || dots[2]);
}

bool parse_switch(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    int choice =
        text_choice(value, (const char *const[]){"no", "yes", "false", "true", "0", "1", NULL});
    *(bool *)target = choice % 2 == 1;
    return choice >= 0 || EXPECTED(why, "yes or no");
}

bool parse_text(const option *o, const char *value, void *target, failure *why) {
    *(const char **)target = value;
    return *value || EXPECTED(why, "%s", o->placeholder);
}

bool parse_real(const option *o, const char *value, void *target, failure *why) {
    return read_real(value, o->low, o->high, target) ||
           EXPECTED(why, "a number from %g to %g", o->low, o->high);
}

bool parse_whole(const option *o, const char *value, void *target, failure *why) {
    return text_to_int(value, (int)o->low, (int)o->high, target) ||
           EXPECTED(why, "a whole number from %.0f to %.0f", o->low, o->high);
}

static bool fail_as_no_choice(const option *o, const char *value, const char *expected,
                              failure *why) {
    guess meant = {value};
    for (const char *const *choice = o->choices; *choice; choice++)
        guess_among(&meant, *choice);
    return meant.best ? EXPECTED(why, "%s; did you mean %s?", expected, meant.best)
                      : EXPECTED(why, "%s", expected);
}

bool parse_choice(const option *o, const char *value, void *target, failure *why) {
    int choice = text_choice(value, o->choices);
    memcpy(target, &choice, sizeof choice);
    return choice >= 0 || fail_as_no_choice(o, value, o->placeholder, why);
}

bool parse_compat(const option *o, const char *value, void *target, failure *why) {
    *(bool *)target = text_same_ignoring_case(value, "titipy");
    return *(bool *)target || text_same(value, "none") || EXPECTED(why, "%s", o->placeholder);
}

bool parse_tec_kind(const option *o, const char *value, void *target, failure *why) {
    int number = 0; /* TITIPy's 1, 2 and 3 */
    return parse_choice(o, text_to_int(value, 1, 3, &number) ? o->choices[number - 1] : value,
                        target, why);
}

static bool add_flag(const option *o, char *item, void *target, failure *why) {
    (void)o;
    int code = 0;
    bool any = text_same_ignoring_case(item, "any");
    if (!any && !text_to_int(item, 0, 63, &code))
        return EXPECTED(why, "codes from 0 to 63 with commas between them, or any");
    *(flag_codes *)target |= any ? ANY_FLAG : FLAG_CODE(code);
    return true;
}

bool parse_flags(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, target, add_flag, why);
}

static bool add_format(const option *o, char *item, void *target, failure *why) {
    unsigned *formats = target;
    int choice = text_choice(item, o->choices);
    if (choice < 0 && !text_same_ignoring_case(item, "none"))
        return fail_as_no_choice(o, item, "none, or any of text,csv,cdf,netcdf", why);
    *formats = choice < 0 ? 0 : *formats | 1U << choice;
    return true;
}

bool parse_formats(const option *o, const char *value, void *target, failure *why) {
    *(unsigned *)target = 0;
    return each_item(o, value, target, add_format, why);
}

bool parse_time_of_day(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    return (strchr(value, ':') && parse_clock(value, target)) ||
           EXPECTED(why, "a UT time of day, such as 11:05 or 11:05:30");
}

bool parse_span(const option *o, const char *value, void *target, failure *why) {
    range *r = target;
    return (read_range(value, o->low, o->high, r) && r->low <= r->high) ||
           EXPECTED(why, "LOW..HIGH, rising, within %g..%g", o->low, o->high);
}

bool parse_hours(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    range *r = target;
    return (read_range(value, 0, 24, r) && r->low != r->high) ||
           EXPECTED(why, "two different hours, such as 18..24 or 22..2");
}

/* Cuts "RODI=..." in two. */
static bool take_quantity(const option *o, char **item, quantity *q, failure *why) {
    const char *name = text_next_word(item, "=");
    return (name && find_quantity(name, &COLUMN_TEC, q)) ||
           EXPECTED(why, "%s, for RODI, ROTEI, ROTI, Ne, Te, TEC or another column",
                    o->placeholder);
}

static bool add_scale(const option *o, char *item, void *target, failure *why) {
    quantity q;
    range r;
    if (!take_quantity(o, &item, &q, why))
        return false;
    double limit = q.column->logarithmic ? 12 : 1e9;
    if (!read_range(item, -limit, limit, &r) || r.high - r.low < 0.01 || r.low == -limit ||
        r.high == limit)
        return EXPECTED(why, "%s=LOW..HIGH, rising%s", q.name.text,
                        q.column->logarithmic ? ", in powers of ten: 2..5 is 100 to 100,000" : "");
    return set_named_range(target, q.name.text, r, why);
}

bool parse_scales(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, target, add_scale, why);
}

static bool add_threshold(const option *o, char *item, void *target, failure *why) {
    quantity q;
    double value = 0;
    return take_quantity(o, &item, &q, why) &&
           (read_real(item, -1e15, 1e15, &value) || EXPECTED(why, "%s", o->placeholder)) &&
           set_named_range(target, q.name.text, (range){value, value}, why);
}

bool parse_thresholds(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, target, add_threshold, why);
}

bool parse_shard(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    char index[16];
    shard_choice *shard = target;
    size_t length = strcspn(value, "/");
    text_copy(index, MIN(length + 1, sizeof index), value);
    return (value[length] && length < sizeof index &&
            text_to_int(value + length + 1, 1, 1000000, &shard->count) &&
            text_to_int(index, 0, shard->count - 1, &shard->index)) ||
           EXPECTED(why, "I/N with I from 0 to N - 1");
}
