#include "fetch/cache.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/inflate.h"
#include "base/text.h"
#include "formats/archive.h"
#include "formats/cdf/reader.h"
#include "input/source.h"

static const char *const SECTIONS[] = {"esa", "vires", "listings", "kp", "omni"};

path cache_root(const fetch_settings *s) {
    const char *base = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (s->cache)
        return path_format("%s", s->cache);
    if (base && *base)
        return path_join(base, "ionturb");
    struct passwd entry, *found = NULL;
    char strings[4096];
    if (!home || !*home) {
        getpwuid_r(getuid(), &entry, strings, sizeof strings, &found);
        home = found ? found->pw_dir : ".";
    }
    return path_join(home, ".cache/ionturb");
}

static path section_folder(const fetch_settings *s, const char *section) {
    return path_format("%s/format-1/%s", cache_root(s).text, section);
}

static path year_folder(const fetch_settings *s, const product_name *id, int year) {
    return path_format("%s/%s/%d", section_folder(s, SECTIONS[s->from == SERVICE_VIRES]).text,
                       format_collection(id).text, year);
}

path cache_path_of(const fetch_settings *s, const listed_file *file) {
    int year = date_of_day(day_of_time(file->id.start_us)).year;
    return path_join(year_folder(s, &file->id, year).text, file->name);
}

path cache_path_for_url(const fetch_settings *s, const char *section, const char *url) {
    return path_format("%s/%08x", section_folder(s, section).text,
                       checksum_crc32((bytes){(const uint8_t *)url, strlen(url)}));
}

bool cache_is_fresh(const char *file) {
    struct stat status;
    return stat(file, &status) == 0 &&
           llabs(time(NULL) - status.st_mtime) < US_PER_DAY / US_PER_SECOND;
}

/* ESA has been seen to make a file again under the same name. */
bool cache_holds(const fetch_settings *s, const listed_file *file) {
    struct stat status;
    return stat(cache_path_of(s, file).text, &status) == 0 &&
           (file->size < 0 || status.st_size == file->size) &&
           (file->modified_s < 0 || llabs(status.st_mtime - file->modified_s) <= 2);
}

static bool list_cached(void *all, const char *file, failure *why) {
    return listing_add(all, path_name(file), -1, -1, why);
}

bool cache_choose(const fetch_settings *s, const product_name *like, int day, listing *chosen,
                  failure *why) {
    SCOPED(listing) all = {0};
    for (int year = date_of_day(day - 32).year; year <= date_of_day(day).year; year++) {
        path folder = year_folder(s, like, year);
        if (is_folder(folder.text) &&
            !walk_files(folder.text, WALK_VISIBLE_LINKED, list_cached, &all, why))
            return false;
    }
    return choose_files(&all, like, day, chosen, why);
}

static bool check_zip(const char *file, failure *why) {
    SCOPED(archive) zip = {0};
    bool has_data = false;
    uint64_t total = 0;
    if (!archive_open(&zip, file, why))
        return false;
    for (size_t i = 0; i < zip.member_count; i++) {
        SCOPED(buffer) content = {0};
        archive_member member;
        if (!archive_describe(&zip, i, &member, why) ||
            !check_inflated_size(total += MIN(member.size, UINT32_MAX), (uint64_t)file_size(file),
                                 why) ||
            !archive_extract(&zip, i, &content, why))
            return false;
        has_data |= has_data_ending(member.name) && looks_like_cdf(buffer_bytes(&content));
    }
    return has_data || FAIL_INPUT(why, "the ZIP file holds no CDF");
}

static bool check_cdf(bytes content, failure *why) {
    SCOPED(cdf_file) cdf = {0};
    if (!cdf_open(&cdf, content, why))
        return false;
    for (size_t i = 0; i < cdf.variables.count; i++) {
        OWNED uint8_t *values = cdf_read(&cdf, &cdf.variables.items[i], why);
        if (!values)
            return false;
    }
    return true;
}

bool check_data_file(const char *file, failure *why) {
    SCOPED(mapped_file) mapped = {0};
    if (!map_file(file, &mapped, why))
        return false;
    if (looks_like_zip(mapped.content))
        return check_zip(file, why);
    return looks_like_cdf(mapped.content)
               ? check_cdf(mapped.content, why)
               : FAIL_INPUT(why, "the reply is no ZIP or CDF file, perhaps an error page");
}

bool evict_if_damaged(const char *file, failure *why) {
    failure check;
    if (why->status == IONTURB_ERROR_INPUT && !text_ends_ignoring_case(file, ".csv") &&
        !check_data_file(file, &check) && check.status == IONTURB_ERROR_INPUT && unlink(file) == 0)
        failure_set(why, IONTURB_ERROR_INPUT,
                    "%s: it was damaged in the cache and is now removed; run again", file);
    return false;
}

typedef struct {
    uint64_t files, size;
} tally;

static bool count_file(void *context, const char *file, failure *why) {
    (void)why;
    tally *t = context;
    int64_t size = file_size(file);
    t->files++;
    t->size += (uint64_t)MAX(size, 0);
    return true;
}

static void print_tally(FILE *out, const char *name, tally t) {
    fprintf(out, "  %-9s %9s files %12.1f MB\n", name, with_commas(t.files).text,
            (double)t.size / 1e6);
}

bool cache_describe(const fetch_settings *s, FILE *out, failure *why) {
    tally total = {0};
    fprintf(out, "%s\n", cache_root(s).text);
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        tally part = {0};
        path folder = section_folder(s, SECTIONS[i]);
        if (is_folder(folder.text) &&
            !walk_files(folder.text, WALK_EVERYTHING, count_file, &part, why))
            return false;
        print_tally(out, SECTIONS[i], part);
        total = (tally){total.files + part.files, total.size + part.size};
    }
    print_tally(out, "total", total);
    return true;
}

/* Only our own folders: --cache may name one that holds other things too. */
bool cache_clear(const fetch_settings *s, failure *why) {
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (!remove_tree(section_folder(s, SECTIONS[i]).text))
            return FAIL_ERRNO(why, section_folder(s, SECTIONS[i]).text, "remove it");
    return true;
}
