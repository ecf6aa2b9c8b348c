#include "fetch/cache.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/inflate.h"
#include "base/text.h"
#include "fetch/choice.h"

static const char *const SECTIONS[] = {"esa", "vires", "listings", "kp", "omni"};

static path without_closing_slashes(const char *folder) {
    size_t length = strlen(folder);
    while (length > 1 && folder[length - 1] == '/')
        length--;
    return path_format("%.*s", (int)length, folder);
}

path cache_root(const fetch_settings *s) {
    const char *base = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (s->cache)
        return without_closing_slashes(s->cache);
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

#define RECEIPT_ENDING ".json"

static path year_folder(const fetch_settings *s, cache_state state, const product_name *id,
                        int year) {
    const char *service_name = s->from == SERVICE_VIRES ? "vires" : "esa";
    path section = path_format("%s%s", state == DROPPED ? "listings/dropped/" : "", service_name);
    return path_format("%s/%s/%d", section_folder(s, section.text).text, format_collection(id).text,
                       year);
}

static path place_of(const fetch_settings *s, cache_state state, const listed_file *file) {
    int year = date_of_day(day_of_time(file->id.start_us)).year;
    return path_join(year_folder(s, state, &file->id, year).text, file->name);
}

path cache_path_of(const fetch_settings *s, const listed_file *file) {
    return place_of(s, CACHED, file);
}

path cache_path_of_receipt(const fetch_settings *s, const listed_file *file) {
    return path_format("%s" RECEIPT_ENDING, place_of(s, DROPPED, file).text);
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

bool cache_reaches_by_link(const fetch_settings *s, const char *file) {
    size_t root_length = strlen(cache_root(s).text);
    for (path part = path_format("%s", file);; part = path_parent(part.text)) {
        struct stat status;
        if (lstat(part.text, &status) == 0 && S_ISLNK(status.st_mode))
            return true;
        if (strlen(part.text) <= root_length)
            return false;
    }
}

/* ESA has been seen to make a file again under the same name. */
bool is_same_edition(const listed_file *file, int64_t size, int64_t modified_s) {
    enum { COARSEST_CLOCK_S = 2 };
    return (file->size < 0 || size == file->size) &&
           (file->modified_s < 0 || llabs(modified_s - file->modified_s) <= COARSEST_CLOCK_S);
}

bool cache_holds(const fetch_settings *s, const listed_file *file) {
    path name = cache_path_of(s, file);
    struct stat status;
    if (stat(name.text, &status) != 0)
        return false;
    /* A user's own copy bears the time at which it was made, not ESA's. */
    bool is_later_copy = status.st_mtime > file->modified_s && cache_reaches_by_link(s, name.text);
    return is_same_edition(file, status.st_size,
                           is_later_copy ? file->modified_s : status.st_mtime);
}

static bool list_file(void *all, const char *file, failure *why) {
    return listing_add(all, path_name(file), false, -1, -1, why);
}

static bool list_receipt(void *all, const char *file, failure *why) {
    if (!text_ends_ignoring_case(file, RECEIPT_ENDING))
        return true;
    int length = (int)(strlen(file) - strlen(RECEIPT_ENDING));
    return list_file(all, path_format("%.*s", length, file).text, why);
}

static bool list_year(path folder, file_visitor *add, listing *all, failure *why) {
    return !is_folder(folder.text) || walk_files(folder.text, WALK_VISIBLE_LINKED, add, all, why);
}

bool cache_choose(const fetch_settings *s, const product_name *like, int day, unsigned states,
                  listing *chosen, failure *why) {
    enum { LONGEST_FILE_DAYS = 32 };
    SCOPED(listing) all = {0};
    for (int year = date_of_day(day - LONGEST_FILE_DAYS).year; year <= date_of_day(day).year;
         year++)
        if (((states & CACHED) &&
             !list_year(year_folder(s, CACHED, like, year), list_file, &all, why)) ||
            ((states & DROPPED) &&
             !list_year(year_folder(s, DROPPED, like, year), list_receipt, &all, why)))
            return false;
    return choose_files(&all, like, day, true, chosen, why);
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
