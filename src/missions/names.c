#include "missions/names.h"

#include <ctype.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"

const char *const PRODUCT_NAMES[PRODUCT_COUNT] = {"LP", "TEC"};

/* The satellite's letter goes at SATELLITE_AT. */
static const char *const TYPES[PRODUCT_COUNT] = {"EFI?_LP_1B", "TEC?TMS_2F"};
enum { SATELLITE_AT = 3, TYPE_AT = 8, START_AT = 19, END_AT = 35, VERSION_AT = 51 };
enum { LONGEST_PRODUCT_DAYS = 32 };

/* '?' stands for any character, '#' for a digit. */
static bool starts_like(const char *text, const char *pattern) {
    for (; *pattern; pattern++, text++)
        if (!*text || (*pattern == '#' ? !is_digit(*text)
                                       : *pattern != '?' && toupper((uint8_t)*text) != *pattern))
            return false;
    return true;
}

static product product_of_type(const char *type, char *satellite) {
    for (product p = 0; p < PRODUCT_COUNT; p++)
        if (starts_like(type, TYPES[p]) && is_satellite(toupper((uint8_t)type[SATELLITE_AT]))) {
            *satellite = (char)toupper((uint8_t)type[SATELLITE_AT]);
            return p;
        }
    return PRODUCT_OTHER;
}

static bool time_in_name(const char *text, int64_t *unix_us) {
    char digits[16];
    failure ignored;
    text_copy(digits, sizeof digits, text);
    if (text_same(digits + 9, "235960"))
        memcpy(digits + 13, "59", 3);
    return parse_time(digits, unix_us, &ignored) && time_is_valid(*unix_us);
}

bool parse_product_name(const char *name, product_name *parsed) {
    *parsed = (product_name){.kind = PRODUCT_OTHER};
    if (!starts_like(name, "SW_????_??????????_########T######_########T######_####"))
        return false;
    product_name n = {.fast = starts_like(name, "SW_FAST")};
    n.kind = product_of_type(name + TYPE_AT, &n.satellite);
    for (int i = VERSION_AT; i < STEM_LENGTH; i++)
        n.version = n.version * 10 + name[i] - '0';
    if (n.kind != PRODUCT_OTHER &&
        (!time_in_name(name + START_AT, &n.start_us) || !time_in_name(name + END_AT, &n.end_us) ||
         n.end_us < n.start_us || n.end_us - n.start_us > LONGEST_PRODUCT_DAYS * US_PER_DAY))
        return false;
    n.end_us += US_PER_SECOND;
    *parsed = n;
    return true;
}

bool is_plain_name(const char *name) {
    size_t length =
        strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.");
    return length && length < NAME_SIZE && !name[length] && name[0] != '.' && !strstr(name, "..");
}

stamp format_collection(product kind, char satellite, bool fast) {
    stamp s;
    text_format(s.text, sizeof s.text, "SW_%s_%s", fast ? "FAST" : "OPER", TYPES[kind]);
    s.text[TYPE_AT + SATELLITE_AT] = satellite;
    return s;
}

static stamp compact_time(int64_t unix_us) {
    stamp clock = format_clock(unix_us), s;
    text_format(s.text, sizeof s.text, "%sT%.2s%.2s%.2s", format_day(day_of_time(unix_us), "").text,
                clock.text, clock.text + 3, clock.text + 6);
    return s;
}

void format_product_stem(const product_name *name, char stem[STEM_LENGTH + 1]) {
    text_format(stem, STEM_LENGTH + 1, "%s_%s_%s_%04d",
                format_collection(name->kind, name->satellite, name->fast).text,
                compact_time(name->start_us).text, compact_time(name->end_us - 1).text,
                name->version);
}

int compare_product_rank(const product_name *a, const product_name *b) {
    return a->fast != b->fast ? b->fast - a->fast : COMPARE(a->version, b->version);
}

bool product_touches_day(const product_name *name, int day) {
    return day_of_time(name->start_us) <= day && day <= day_of_time(name->end_us - 1);
}

char satellite_named_in(const char *text) {
    char found = 0, satellite = 0;
    for (; *text; text++)
        if (product_of_type(text, &satellite) != PRODUCT_OTHER) {
            if (found && found != satellite)
                return 0;
            found = satellite;
        }
    return found;
}
