#include "fetch/choice.h"

#include <stdlib.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "missions/catalogue.h"

enum { MOST_FILES_A_DAY = 500, HIGHEST_VERSION = 9999 };
#define DIGITS "0123456789"
#define JOINTS "_-."

static int compare_best_first(const void *first, const void *second) {
    const listed_file *a = first, *b = second;
    int rank = compare_product_rank(&b->id, &a->id);
    int length = COMPARE(b->id.end_us - b->id.start_us, a->id.end_us - a->id.start_us);
    return rank ? rank : length ? length : strcmp(a->name, b->name);
}

static bool is_covered(const product_name *id, int day, const listed_file *better, size_t count) {
    int64_t from_us = MAX(id->start_us, day * US_PER_DAY);
    for (bool advanced = true; advanced;) {
        advanced = false;
        for (size_t i = 0; i < count; i++)
            if (better[i].id.start_us <= from_us && from_us < better[i].id.end_us) {
                from_us = better[i].id.end_us;
                advanced = true;
            }
    }
    return from_us >= MIN(id->end_us, (day + 1) * US_PER_DAY);
}

static bool keep_the_best(listing *chosen, int day, failure *why) {
    if (chosen->count > MOST_FILES_A_DAY)
        return FAIL_INPUT(why, "the listing has more than %d files for one day", MOST_FILES_A_DAY);
    LIST_SORT(chosen, compare_best_first);
    size_t kept = 0;
    for (size_t i = 0; i < chosen->count; i++)
        if (!is_covered(&chosen->items[i].id, day, chosen->items, kept))
            chosen->items[kept++] = chosen->items[i];
    chosen->count = kept;
    return true;
}

/* ---- Names outside ESA's grammar ---- */

/* The first 20100727, 2010-07-27 or 2010_07_27. Returns the text behind it, or NULL. */
static const char *find_date(const char *name, int *day) {
    for (const char *at = name; *(at += strcspn(at, DIGITS)); at += strspn(at, DIGITS)) {
        char text[sizeof "2010-07-27"];
        size_t digits = strspn(at, DIGITS), length = digits == 4 ? sizeof text - 1 : 8;
        int last_day = 0;
        text_copy(text, length + 1, at);
        for (char *joint; (joint = strchr(text, '_'));)
            *joint = '-';
        if ((digits == 4 || digits >= 8) && strlen(text) == length &&
            parse_period(text, day, &last_day) && *day == last_day)
            return at + length;
    }
    return NULL;
}

/* The last number, if it is short: "_v02.cdf", "_0101.ZIP". */
static int find_version(const char *text) {
    long version = 0;
    for (const char *at = text; *(at += strcspn(at, DIGITS)); at += strspn(at, DIGITS))
        version = strspn(at, DIGITS) <= 4 ? strtol(at, NULL, 10) : 0;
    return (int)MIN(version, HIGHEST_VERSION);
}

/* One of the mission's, as one word or several: "GRAA_...", "tec_grace_fo_1_...". The longest wins,
 * since the name of a pair starts those of its satellites. */
static const satellite *satellite_spelt_in(const char *name, const mission *of) {
    const satellite *found = NULL;
    size_t found_length = 1; /* a lone letter could mean anything */
    for (const char *start = name; *start; start += strspn(start, JOINTS)) {
        for (const char *end = start; *end; end += strspn(end, JOINTS)) {
            char words[NAME_SIZE];
            end += strcspn(end, JOINTS);
            text_copy(words, (size_t)(end - start) + 1, start);
            for (char *joint; (joint = strchr(words, '_'));)
                *joint = '-';
            const satellite *s = find_satellite(words);
            if (s && s->mission == of && strlen(words) > found_length) {
                found = s;
                found_length = strlen(words);
            }
        }
        start += strcspn(start, JOINTS);
    }
    return found;
}

static bool is_of_the_satellite(const char *name, const satellite *s, bool is_own_folder) {
    const satellite *named = satellite_named_in(name);
    if (!named)
        named = satellite_spelt_in(name, s->mission);
    bool says_only_the_mission = !named || (named->is_pair && !s->is_pair);
    return says_only_the_mission ? is_own_folder : named == s;
}

static bool is_loosely_like(listed_file *file, const product_name *like, int day,
                            bool is_own_folder) {
    int its_day = 0;
    const char *rest = find_date(file->name, &its_day);
    if (!rest || its_day != day || !is_of_the_satellite(file->name, like->satellite, is_own_folder))
        return false;
    file->id = *like;
    file->id.start_us = day * US_PER_DAY;
    file->id.end_us = (day + 1) * US_PER_DAY;
    file->id.version = find_version(rest);
    return true;
}

/* ---- Choosing ---- */

static bool is_like(const product_name *id, const product_name *like) {
    return id->kind == like->kind && id->satellite == like->satellite && id->fast == like->fast;
}

bool choose_files(const listing *all, const product_name *like, int day, bool is_own_folder,
                  listing *chosen, failure *why) {
    bool any_named = false;
    chosen->count = 0;
    for (size_t i = 0; i < all->count; i++) {
        const listed_file *file = &all->items[i];
        any_named |= file->named;
        if (file->named && is_like(&file->id, like) && product_touches_day(&file->id, day) &&
            !LIST_ADD(chosen, *file, why))
            return false;
    }
    for (size_t i = 0; i < all->count && !any_named; i++) {
        listed_file file = all->items[i];
        if (!file.is_folder && is_loosely_like(&file, like, day, is_own_folder) &&
            !LIST_ADD(chosen, file, why))
            return false;
    }
    return keep_the_best(chosen, day, why);
}

const char *unplaced_name(const listing *all, int day) {
    const char *example = NULL;
    for (size_t i = 0; i < all->count; i++) {
        const listed_file *file = &all->items[i];
        int its_day = 0;
        if (file->named)
            return NULL;
        if (!file->is_folder && !example && (!find_date(file->name, &its_day) || its_day == day))
            example = file->name;
    }
    return example;
}
