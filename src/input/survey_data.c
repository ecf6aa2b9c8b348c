#include "input/survey_data.h"

#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "formats/rinex_header.h"
#include "input/census.h"
#include "input/day_reader.h"

enum { MOST_DAYS_IN_A_FILE = 20000, MOST_DAYS_OF_A_SHORT_FILE = 2 };
/* GPS time is up to 18 s ahead of UTC, so a receiver's day starts that much before midnight. */
#define RECEIVER_FRINGE_US (20 * US_PER_SECOND)

static bool has_any_ending(const char *name, const char *const *endings) {
    for (; *endings; endings++)
        if (text_ends_ignoring_case(name, *endings))
            return true;
    return false;
}

static bool is_named_like_data(const char *name) {
    static const char *const ENDINGS[] = {".zip", ".gz",  ".tgz", ".tar",  ".Z",
                                          ".nc",  ".nc4", "_nc",  ".bz2",  ".xz",
                                          ".7z",  ".rar", ".zst", ".xlsx", NULL};
    return has_data_ending(name) || has_any_ending(name, ENDINGS);
}

/* As browsers and download tools mark a file until it is whole. */
static bool is_named_unfinished(const char *name) {
    static const char *const ENDINGS[] = {".crdownload", ".part", ".partial", ".download",
                                          ".filepart",   ".tmp",  NULL};
    return has_any_ending(name, ENDINGS);
}

bool add_trouble(const surveyed_item *item, file_trouble t, failure *cause, failure *why) {
    const char *file = item->place.path;
    if (cause->status == IONTURB_ERROR_CANCELLED) {
        *why = *cause;
        return false;
    }
    t.is_member = item->place.member >= 0;
    if (t.is_member)
        failure_add_place(cause, "%s", item->name);
    if (t.is_member || !text_starts(cause->message, file))
        failure_add_place(cause, "%s", file);
    t.is_named_like_data = is_named_like_data(item->name);
    t.is_ours = t.is_ours || (t.is_named_like_data && satellite_named_in(item->name));
    product_name by_name;
    if (!t.name.kind && parse_product_name(item->name, &by_name))
        t.name = by_name;
    if (is_named_unfinished(item->name) && t.kind != FILE_INCOMPLETE) {
        t.kind = FILE_UNFINISHED;
        failure_set(cause, IONTURB_ERROR_INPUT, "%s: its download was not finished; get it again",
                    file);
    }
    t.status = cause->status;
    t.message = text_duplicate(cause->message, why);
    if (t.message && LIST_ADD(&item->found->troubles, t, why))
        return true;
    release(t.message);
    return false;
}

bool add_trusted_days(const surveyed_item *item, product_name name, failure *why) {
    source s = item->place;
    s.name = name;
    s.named = s.trusted = true;
    /* A name that ends at 00:00:00 does not promise that day. */
    int last_day = day_of_time(MAX(name.start_us, name.end_us - US_PER_SECOND - 1));
    for (s.day = day_of_time(name.start_us); s.day <= last_day; s.day++)
        if (!source_list_add(&item->found->sources, s, why))
            return false;
    return true;
}

/* A fringe of a named file, or a leap second, is no record of that day at all. */
static bool add_day(const surveyed_item *item, const census *days, source s, failure *why) {
    if (census_of_day(days, day_of_source(&s)).count == 0)
        return true;
    s.is_fringe = is_fringe(days, s.named ? &s.name : NULL, day_of_source(&s));
    if (s.is_fringe && (s.named || day_ends_in_leap_second(s.day - 1)))
        return true;
    return source_list_add(&item->found->sources, s, why);
}

static bool add_days(const surveyed_item *item, const identified_file *f, const binding *b,
                     const census *days, source s, failure *why) {
    source_list *all = &item->found->sources;
    size_t before = all->count;
    for (size_t i = 0; i < days->satellites.count; i++) {
        s.name.satellite = days->satellites.items[i] ? days->satellites.items[i] : f->satellite;
        s.name.kind = product_for_satellite(b->product, s.name.satellite);
        for (s.day = days->first_day; s.day <= census_last_day(days); s.day++)
            if (!add_day(item, days, s, why))
                return false;
    }
    if (all->count - before > MOST_DAYS_IN_A_FILE)
        return FAIL_INPUT(why, "its times are spread over more than %d days", MOST_DAYS_IN_A_FILE);
    for (size_t i = before; i < all->count; i++) {
        all->items[i].is_long = all->count - before > MOST_DAYS_OF_A_SHORT_FILE;
        all->items[i].last_day = census_last_day(days);
    }
    if (all->count > before)
        return true;
    return FAIL_INPUT(why, "it holds no records%s%s",
                      days->without_time ? " with a valid time" : "",
                      f->data.warning[0] ? ", and seems cut short; get it again" : "");
}

static bool survey_product(const surveyed_item *item, const identified_file *f, const binding *b,
                           failure *why) {
    SCOPED(reading) in = {0};
    SCOPED(census) days = {0};
    source s = item->place;
    s.name = f->name;
    s.named = f->name.kind != NULL;
    s.lacks = find_lacks(b, &f->data, f->is_original, why);
    if ((s.lacks & LACKS_FOR_GOOD) || (s.lacks && !f->satellite && !f->spacecraft.numbers))
        return false;
    s.trouble = item->found->troubles.count;
    if (s.lacks && !add_trouble(item, (file_trouble){FILE_INCOMPLETE, .is_ours = true}, why, why))
        return false;
    return check_satellite_is_told(f, why) &&
           read_product(f, b, &(read_request){.workers = item->workers}, &in, why) &&
           take_census(&in.all, &days, why) && add_days(item, f, b, &days, s, why);
}

/* Each day of a long file needs it, and must not read the file again for that. */
static bool add_checksums(const surveyed_item *item, size_t before, failure *why) {
    source_list *all = &item->found->sources;
    uint32_t crc32 = 0;
    if (!all->items[before].is_long || item->place.has_checksum)
        return true;
    if (!source_checksum(&item->place, &crc32, why))
        return false;
    for (size_t i = before; i < all->count; i++) {
        all->items[i].crc32 = crc32;
        all->items[i].has_checksum = true;
    }
    return true;
}

static bool survey_dataset(const surveyed_item *item, const loaded_file *file, failure *why) {
    SCOPED(identified_file) f = {0};
    file_context context = {item->name, path_name(item->place.path), item->place.vars,
                            item->given->satellite, item->workers};
    findings_mark before = mark_findings(item->found);
    failure cause;
    bool ok = identify_file(file, &context, &f, &cause);
    if (ok && f.product_count == 0) {
        explain_unrecognised(&f.data, item->place.vars, &cause);
        return add_trouble(item, (file_trouble){FILE_OTHER_PRODUCT}, &cause, why);
    }
    for (size_t i = 0; ok && i < f.product_count; i++)
        ok = survey_product(item, &f, &f.product[i].found, &cause);
    if (ok && add_checksums(item, before.sources, &cause))
        return true;
    take_back_findings(item->found, before);
    return add_trouble(item, (file_trouble){FILE_BROKEN, .is_ours = f.product_count > 0}, &cause,
                       why);
}

static bool add_extent(const surveyed_item *item, product_name name, bool is_companion,
                       failure *why) {
    source s = item->place;
    s.name = name;
    s.is_companion = is_companion;
    if (is_companion)
        return source_list_add(&item->found->companions, s, why);
    int first_day = day_of_time(name.start_us), last_day = day_of_time(name.end_us - 1);
    for (s.day = first_day; s.day <= last_day; s.day++) {
        int64_t inside_us =
            MIN(name.end_us, (s.day + 1) * US_PER_DAY) - MAX(name.start_us, s.day * US_PER_DAY);
        bool is_long_enough = name.end_us - name.start_us > 2 * RECEIVER_FRINGE_US;
        s.is_fringe = inside_us <= RECEIVER_FRINGE_US && last_day > first_day &&
                      (s.day == first_day || is_long_enough);
        if (!source_list_add(&item->found->sources, s, why))
            return false;
    }
    return true;
}

static bool survey_with(const day_reader *reader, const surveyed_item *item,
                        const loaded_file *file, failure *why) {
    file_extent extent = {.first_us = TIME_MISSING, .last_us = TIME_MISSING};
    failure cause;
    bool ok = check_inflated_size(file->content.size, file->content.size, &cause) &&
              loaded_file_fetch(file, 0, file->content.size, &cause) &&
              reader->survey(file->content, item->name, &extent, &cause);
    product_name name = {.satellite = extent.satellite ? extent.satellite : item->given->satellite};
    bool has_span = time_is_valid(extent.first_us) && time_is_valid(extent.last_us) &&
                    extent.first_us <= extent.last_us &&
                    extent.last_us - extent.first_us < MOST_DAYS_IN_A_FILE * US_PER_DAY;
    if (has_span && (name.satellite || extent.is_companion)) {
        name.kind = reader->product;
        name.start_us = extent.first_us;
        name.end_us = extent.last_us + 1;
    }
    if (ok && name.kind)
        return add_extent(item, name, extent.is_companion, why);
    if (ok)
        failure_set(&cause, IONTURB_ERROR_INPUT, "%s",
                    has_span ? "nothing in it tells the satellite; add --satellite NAME"
                             : "it holds no records");
    if (extent.is_companion)
        name.satellite = NULL;
    if (has_span) /* the fringe spoils no day */
        name.start_us = MIN(name.start_us + RECEIVER_FRINGE_US, name.end_us - 1);
    return add_trouble(item, (file_trouble){FILE_BROKEN, .is_ours = true, .name = name}, &cause,
                       why);
}

bool survey_data(const surveyed_item *item, const loaded_file *file, failure *why) {
    const day_reader *own = day_reader_of_bytes(file->content);
    if (own)
        return survey_with(own, item, file, why);
    if (looks_like_dataset(file->content))
        return survey_dataset(item, file, why);
    failure cause;
    const char *foreign = foreign_container_title(file->content);
    if (foreign)
        failure_set(&cause, IONTURB_ERROR_INPUT, "it is %s; unpack it first", foreign);
    else if (is_other_rinex(file->content))
        failure_set(&cause, IONTURB_ERROR_INPUT,
                    "it is RINEX, but not observations; orbits must be SP3");
    else
        failure_set(&cause, IONTURB_ERROR_INPUT, "%s",
                    file->content.size ? "not a ZIP, CDF, netCDF, CSV or RINEX file"
                                       : "the file is empty");
    return add_trouble(item, (file_trouble){foreign ? FILE_BROKEN : FILE_NOT_DATA}, &cause, why);
}
