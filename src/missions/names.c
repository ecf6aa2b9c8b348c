#include "missions/names.h"

#include <ctype.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "missions/catalogue.h"
#include "missions/list.h"

enum { TYPE_AT = 8, START_AT = 19, END_AT = 35, VERSION_AT = 51 };
enum { LONGEST_PRODUCT_DAYS = 32 };

/* '?' stands for any character, '#' for a digit. */
static bool starts_like(const char *text, const char *pattern) {
    for (; *pattern; pattern++, text++)
        if (!*text || (*pattern == '#' ? !is_digit(*text)
                                       : *pattern != '?' && toupper((uint8_t)*text) != *pattern))
            return false;
    return true;
}

const satellite *satellite_of_code(const mission *m, int code) {
    for (const satellite *s = m->satellites; s->id; s++)
        if (s->code && s->code == toupper((uint8_t)code))
            return s;
    return NULL;
}

/* Fills in the kind and the satellite, if `type` starts with one of the mission's file types. */
static bool read_type(const mission *m, const char *type, product_name *name) {
    for (const product *const *p = m->products; *p; p++) {
        const char *pattern = (*p)->esa.file_type;
        if (!pattern || !starts_like(type, pattern))
            continue;
        const char *code = strchr(pattern, '?');
        name->satellite = code ? satellite_of_code(m, type[code - pattern]) : only_satellite_of(*p);
        name->kind = name->satellite ? *p : NULL;
        return name->kind;
    }
    return false;
}

static const mission *mission_of_prefix(const char *name) {
    for (const mission *const *m = MISSIONS; *m; m++)
        if ((*m)->esa_prefix && starts_like(name, (*m)->esa_prefix))
            return *m;
    return NULL;
}

static bool time_in_name(const char *text, int64_t *unix_us) {
    char digits[16];
    failure ignored;
    text_copy(digits, sizeof digits, text);
    if (text_same(digits + 9, "235960"))
        memcpy(digits + 13, "59", 3);
    return parse_time(digits, unix_us, &ignored) && time_is_valid(*unix_us);
}

bool names_fast_product(const char *name) { return starts_like(name, "??_FAST"); }

bool parse_product_name(const char *name, product_name *parsed) {
    *parsed = (product_name){0};
    const mission *m = mission_of_prefix(name);
    if (!m || !starts_like(name, "??_????_??????????_########T######_########T######_####"))
        return false;
    product_name n = {.fast = names_fast_product(name)};
    bool is_ours = read_type(m, name + TYPE_AT, &n);
    for (int i = VERSION_AT; i < STEM_LENGTH; i++)
        n.version = n.version * 10 + name[i] - '0';
    if (is_ours &&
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

stamp format_collection(const product_name *name) {
    stamp s;
    const char *file_class = name->kind->esa.file_class ? name->kind->esa.file_class : "OPER";
    text_format(s.text, sizeof s.text, "%s_%s_%s", name->satellite->mission->esa_prefix,
                name->fast ? "FAST" : file_class, name->kind->esa.file_type);
    char *code = strchr(s.text, '?');
    if (code)
        *code = name->satellite->code;
    return s;
}

static stamp compact_time(int64_t unix_us) {
    stamp clock = format_clock(unix_us), s;
    text_format(s.text, sizeof s.text, "%sT%.2s%.2s%.2s", format_day(day_of_time(unix_us), "").text,
                clock.text, clock.text + 3, clock.text + 6);
    return s;
}

void format_product_stem(const product_name *name, char stem[STEM_LENGTH + 1]) {
    text_format(stem, STEM_LENGTH + 1, "%s_%s_%s_%04d", format_collection(name).text,
                compact_time(name->start_us).text, compact_time(name->end_us - 1).text,
                name->version);
}

int compare_product_rank(const product_name *a, const product_name *b) {
    return a->fast != b->fast ? b->fast - a->fast : COMPARE(a->version, b->version);
}

bool product_touches_day(const product_name *name, int day) {
    return day_of_time(name->start_us) <= day && day <= day_of_time(name->end_us - 1);
}

/* A file type by itself is enough, unless two missions have it: then the prefix must be there. */
static bool read_type_within(const char *text, const char *at, product_name *name) {
    bool has_prefix = at - text >= TYPE_AT && starts_like(at - TYPE_AT, "??_????_");
    const mission *prefixed = has_prefix ? mission_of_prefix(at - TYPE_AT) : NULL;
    if (prefixed)
        return read_type(prefixed, at, name);
    int found = 0;
    for (const mission *const *m = MISSIONS; *m; m++) {
        product_name trial = {0};
        if (read_type(*m, at, &trial)) {
            *name = trial;
            found++;
        }
    }
    return found == 1;
}

const satellite *satellite_named_in(const char *text) {
    const satellite *found = NULL;
    for (const char *at = text; *at; at++) {
        product_name name = {0};
        if (!read_type_within(text, at, &name))
            continue;
        if (found && found != name.satellite)
            return NULL;
        found = name.satellite;
    }
    return found;
}

bool names_product(const char *text, const product *p) {
    for (const char *at = text; p->esa.file_type && *at; at++) {
        product_name name = {0};
        if (starts_like(at, p->esa.file_type) && read_type_within(text, at, &name) &&
            name.kind == p)
            return true;
    }
    return false;
}
