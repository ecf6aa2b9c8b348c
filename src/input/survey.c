/* The part of the survey that goes through containers. */
#include "input/survey.h"

#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "input/day_reader.h"
#include "input/survey_data.h"

enum { MOST_SOURCES_THAT_OPEN_A_CONTAINER_ANEW = 2 };

/* Passed over without being unpacked. */
static bool is_never_data(const char *name) {
    static const char *const ENDINGS[] = {".HDR", ".EEF", ".xml", ".rels", ".html",
                                          ".pdf", ".png", ".jpg", ".md5"};
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++)
        if (text_ends_ignoring_case(name, ENDINGS[i]))
            return true;
    return name[0] == '\0' || name[0] == '.';
}

/* How far the survey of one file has got. */
typedef struct {
    uint64_t stored_size, unpacked_size;
    size_t depth, layers; /* containers that hold many files, and all containers */
} descent;

static bool survey_members(surveyed_item item, container *box, descent *d, failure *why);

/* Failing means that the whole file on disk is of no use. */
/* NOLINTNEXTLINE(misc-no-recursion): `layers` bounds it */
static bool survey_unpacked(surveyed_item item, bytes content, descent *d, failure *why) {
    d->unpacked_size += content.size;
    if (!check_inflation(d->unpacked_size / (d->layers + 1), d->stored_size, why))
        return false;
    if (!looks_like_container(content)) {
        item.place.has_checksum = true;
        item.place.crc32 = checksum_crc32(content);
        return survey_data(&item, &(loaded_file){.content = content}, why);
    }
    SCOPED(container) box = {0};
    failure cause;
    if (!container_open(&box, (packed_bytes){.memory = content}, item.name, &cause))
        return add_trouble(&item, (file_trouble){FILE_BROKEN}, &cause, why);
    return survey_members(item, &box, d, why) || FAIL_IN(why, "%s", item.name);
}

static bool is_original_name(const container_member *about, product_name *name) {
    return about->has_crc32 && has_data_ending(about->name) &&
           !text_ends_ignoring_case(about->name, ".csv") && parse_product_name(about->name, name);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool survey_member(surveyed_item item, container *box, size_t index,
                          const container_member *about, descent *d, failure *why) {
    char name[256];
    product_name parsed;
    text_copy(name, sizeof name, about->name);
    item.name = name;
    item.place.has_checksum = about->has_crc32;
    item.place.crc32 = about->crc32;
    if (is_original_name(about, &parsed) && parsed.kind)
        return add_trusted_days(&item, parsed, why);
    if (is_original_name(about, &parsed) && !item.place.vars) {
        failure cause;
        failure_set(&cause, IONTURB_ERROR_INPUT,
                    "another product than those that ionturb missions lists");
        return add_trouble(&item, (file_trouble){FILE_OTHER_PRODUCT}, &cause, why);
    }
    SCOPED(buffer) content = {0};
    return container_extract(box, index, &content, why) &&
           survey_unpacked(item, buffer_bytes(&content), d, why);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool survey_members(surveyed_item item, container *box, descent *d, failure *why) {
    descent outside = *d;
    bool holds_many = !container_holds_one(box);
    d->depth += holds_many ? 1 : 0;
    d->layers++;
    if (d->depth > DEEPEST_NESTING || d->layers > 2 * DEEPEST_NESTING)
        return FAIL_INPUT(why, "its containers are nested beyond the limit of %d; unpack it first",
                          DEEPEST_NESTING);
    for (size_t index = 0;; index++) {
        container_member about;
        if (item.workers->cancelled && *item.workers->cancelled)
            return FAIL_CANCELLED(why);
        if (!container_describe(box, index, &about, why))
            return false;
        if (!about.name)
            break;
        if (holds_many && d->depth == 1)
            item.place.member = (int)index;
        else if (holds_many)
            item.place.inner_members[d->depth - 2] = (int)index;
        if (!(holds_many && is_never_data(about.name)) &&
            !survey_member(item, box, index, &about, d, why))
            return false;
    }
    d->depth = outside.depth;
    d->layers = outside.layers;
    return true;
}

static void share_container(source_list *all, size_t first) {
    int last_day = all->items[first].day;
    for (size_t i = first; i < all->count; i++)
        last_day = MAX(last_day, all->items[i].day);
    for (size_t i = first; i < all->count; i++) {
        all->items[i].shares_container = all->items[i].member >= 0;
        all->items[i].container_last_day = last_day;
    }
}

/* A container without data gets one trouble, with the cause of its likeliest member. */
static bool sum_up_useless(const surveyed_item *item, findings_mark before, failure *why) {
    findings *found = item->found;
    file_trouble summary = {FILE_NOT_DATA};
    failure cause;
    failure_set(&cause, IONTURB_ERROR_INPUT, "%s",
                text_ends_ignoring_case(item->name, ".xlsx")
                    ? "it is a spreadsheet; save it as CSV"
                    : "it holds no CDF, netCDF, CSV or RINEX file");
    for (size_t i = found->troubles.count; i-- > before.troubles;) {
        const file_trouble *t = &found->troubles.items[i];
        if (t->is_ours || !t->is_member)
            return true;
        if (t->kind != FILE_NOT_DATA) {
            summary.kind = t->kind;
            failure_set(&cause, t->status, "%s", t->message);
        }
    }
    take_back_findings(found, before);
    return add_trouble(item, summary, &cause, why);
}

bool survey_file(const char *file, const input_settings *given, team *workers, findings *found,
                 failure *why) {
    source place = {
        .path = (char *)file, .member = -1, .vars = given->vars.count ? &given->vars : NULL};
    surveyed_item item = {given, workers, found, place, path_name(file)};
    SCOPED(opened_file) opened = {0};
    SCOPED(loaded_file) bare = {0};
    findings_mark before = mark_findings(found);
    failure cause;
    bool ok = opened_file_open(&opened, file, &cause);
    if (ok && opened.box.kind == CONTAINER_NONE) {
        if (load_file_lazily(file, &bare, &cause))
            return survey_data(&item, &bare, why);
        ok = false;
    }
    if (!ok ||
        !survey_members(item, &opened.box, &(descent){.stored_size = opened.file.size}, &cause)) {
        take_back_findings(found, before);
        return add_trouble(&item, (file_trouble){FILE_BROKEN}, &cause, why);
    }
    size_t added = found->sources.count - before.sources;
    if (added > MOST_SOURCES_THAT_OPEN_A_CONTAINER_ANEW)
        share_container(&found->sources, before.sources);
    return added || found->companions.count > before.companions ||
           sum_up_useless(&item, before, why);
}

static bool is_data(bytes content) {
    return looks_like_dataset(content) || day_reader_of_bytes(content);
}

bool find_first_data(const char *file, source_bytes *out, size_t *others, failure *why) {
    SCOPED(opened_file) opened = {0};
    source s = {.path = (char *)file, .member = -1};
    *others = 0;
    if (!opened_file_open(&opened, file, why))
        return false;
    if (opened.box.kind == CONTAINER_NONE || container_holds_one(&opened.box))
        return source_read_lazily(&s, &opened, out, why);
    bool is_found = false;
    for (s.member = 0;; s.member++) {
        container_member about;
        if (!container_describe(&opened.box, (size_t)s.member, &about, why))
            return FAIL_IN(why, "%s", file);
        if (!about.name)
            return is_found || FAIL_INPUT(why,
                                          "%s: it holds no CDF, netCDF, CSV or RINEX file, "
                                          "unless in further containers; unpack those",
                                          file);
        if (is_never_data(about.name))
            continue;
        if (is_found) {
            ++*others;
            continue;
        }
        source_bytes_free(out);
        if (!source_read_lazily(&s, &opened, out, why))
            return false;
        is_found = is_data(out->content) || has_data_ending(out->name);
    }
}
