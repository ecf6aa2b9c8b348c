#include "fetch/choice.h"

#include <stdlib.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"

enum { MOST_FILES_A_DAY = 500, HIGHEST_VERSION = 9999 };
#define DIGITS "0123456789"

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

static bool is_loosely_like(listed_file *file, const product_name *like, bool is_own_folder) {
    int day = 0;
    const char *rest = find_date(file->name, &day);
    const satellite *named = satellite_named_in(file->name);
    if (!rest || (named ? named != like->satellite : !is_own_folder))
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
        if (!file.is_folder && is_loosely_like(&file, like, is_own_folder) &&
            product_touches_day(&file.id, day) && !LIST_ADD(chosen, file, why))
            return false;
    }
    return keep_the_best(chosen, day, why);
}
