/* Finds out which satellite-days a file holds, at little cost: only its times are read. A ZIP
 * member with one of ESA's names is not even inflated; loading checks later that it told the truth.
 */
#include <limits.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "formats/archive.h"
#include "formats/cdf/reader.h"
#include "input/source.h"
#include "missions/catalogue.h"

enum { MOST_DAYS_IN_A_FILE = 20000 };

typedef struct {
    const char *file;
    const input_settings *given;
    team *workers;
    source_list *found;
    survey_verdict *verdict;
} survey;

static bool add_once(const survey *s, size_t since, source item, failure *why) {
    for (size_t i = s->found->count; i-- > since;)
        if (s->found->items[i].day == item.day &&
            s->found->items[i].name.satellite == item.name.satellite)
            return true;
    if (s->found->count - since > MOST_DAYS_IN_A_FILE)
        return FAIL_INPUT(why, "its times are spread over more than %d days", MOST_DAYS_IN_A_FILE);
    return source_list_add(s->found, item, why);
}

static bool add_days(const survey *s, source item, const records *r, failure *why) {
    const double *letters = record_values(r, &COLUMN_SPACECRAFT);
    size_t since = s->found->count;
    bool unidentified = false;
    for (size_t i = 0; i < r->count; i++) {
        if (!time_is_valid(r->time_us[i]) || is_stray(&item, r->time_us[i]))
            continue;
        item.day = day_of_time(r->time_us[i]);
        if (letters)
            item.name.satellite = satellite_of_code(mission_of(r->product), (int)letters[i]);
        if (!item.name.satellite)
            unidentified = true;
        else if (!add_once(s, since, item, why))
            return false;
    }
    source *added = s->found->items;
    int last_day = INT_MIN;
    for (size_t i = since; i < s->found->count; i++)
        last_day = MAX(last_day, added[i].day);
    for (size_t i = since; i < s->found->count; i++) {
        added[i].is_long = s->found->count - since > 2;
        added[i].last_day = last_day;
    }
    if (s->found->count > since)
        return true;
    return FAIL_INPUT(why, "%s",
                      !unidentified ? "it holds no records"
                      : letters     ? "its Spacecraft is not Swarm A, B or C"
                                    : "nothing in it or in its name tells the satellite; add "
                                      "--satellite A, B or C");
}

static bool survey_content(const survey *s, int member, failure *why) {
    SCOPED(source_bytes) data = {0};
    SCOPED(reading) in = {0};
    if (!source_open(s->file, member, &data, why))
        return false;
    source item = {.path = (char *)s->file, .member = member};
    item.named = parse_product_name(data.name, &item.name) && item.name.kind;
    s->verdict->is_ours |= satellite_named_in(data.name) && has_data_ending(data.name);
    if (!looks_like_data(data.content)) {
        s->verdict->passed_over =
            data.content.size ? "not a ZIP, CDF or VirES CSV file" : "the file is empty";
        return true;
    }
    bool ok =
        read_content(data.content, &(read_request){data.name, .workers = s->workers}, &in, why);
    s->verdict->is_ours |= in.all.from != NULL;
    if (!ok)
        return FAIL_IN(why, "%s", s->file);
    if (!in.all.from) {
        s->verdict->passed_over = OTHER_PRODUCT;
        return true;
    }
    if (!item.named && (item.named = in.name.kind != NULL))
        item.name = in.name;
    item.name.kind = in.all.product;
    item.name.fast |= text_starts(data.name, "SW_FAST");
    const satellite *const clues[] = {satellite_named_in(data.name), in.satellite,
                                      satellite_named_in(path_name(s->file)),
                                      only_satellite_of(in.all.product), s->given->satellite};
    for (size_t i = 0; i < COUNT_OF(clues) && !item.name.satellite; i++)
        item.name.satellite = clues[i];
    if (in.satellite && !record_values(&in.all, &COLUMN_SPACECRAFT) &&
        in.satellite != item.name.satellite)
        return FAIL_INPUT(why, "%s: its name says %s but its attributes say %s; rename it", s->file,
                          item.name.satellite->title, in.satellite->id);
    return add_days(s, item, &in.all, why) || FAIL_IN(why, "%s", s->file);
}

static bool survey_zip(const survey *s, failure *why) {
    SCOPED(archive) zip = {0};
    if (!archive_open(&zip, s->file, why))
        return FAIL_IN(why, "%s", s->file);
    s->verdict->passed_over = "the ZIP file holds no CDF, DBL or CSV file";
    for (size_t i = 0; i < zip.member_count; i++) {
        archive_member about;
        source item = {.path = (char *)s->file, .member = (int)i, .named = true, .trusted = true};
        if (!archive_describe(&zip, i, &about, why))
            return FAIL_IN(why, "%s", s->file);
        if (text_ends_ignoring_case(about.name, ".zip") && satellite_named_in(about.name))
            return FAIL_INPUT(why, "%s: it holds further ZIP files; unpack it first", s->file);
        if (!has_data_ending(about.name))
            continue;
        if (!parse_product_name(about.name, &item.name) ||
            text_ends_ignoring_case(about.name, ".csv")) {
            if (!survey_content(s, item.member, why))
                return false;
        } else if (!item.name.kind) {
            s->verdict->passed_over = OTHER_PRODUCT;
        } else {
            for (item.day = day_of_time(item.name.start_us);
                 product_touches_day(&item.name, item.day); item.day++)
                if (!source_list_add(s->found, item, why))
                    return false;
        }
    }
    return true;
}

bool survey_file(const char *file, const input_settings *given, team *workers, source_list *found,
                 survey_verdict *verdict, failure *why) {
    survey s = {file, given, workers, found, verdict};
    SCOPED(mapped_file) mapped = {0};
    size_t before = found->count;
    const char *name = path_name(file);
    *verdict =
        (survey_verdict){NULL, satellite_named_in(name) && (has_data_ending(name) ||
                                                            text_ends_ignoring_case(name, ".zip"))};
    bool ok = map_file(file, &mapped, why) &&
              (looks_like_zip(mapped.content) ? survey_zip(&s, why) : survey_content(&s, -1, why));
    while (!ok && found->count > before)
        release(found->items[--found->count].path);
    if (found->count > before)
        verdict->passed_over = NULL;
    return ok;
}
