#include "store/own_files.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "write/climate_files.h"

#define LIST_NAME ".climatology-files.json"
#define STAGING_NAME ".climatology-new"
enum { LIST_FORMAT_VERSION = 1 };

static path full_name(const own_files *own, const char *name) {
    return path_join(own->folder.text, name);
}

static bool exists(const char *name) {
    struct stat status;
    return lstat(name, &status) == 0;
}

static bool add_piece(void *crc, bytes piece, failure *why) {
    (void)why;
    *(uint32_t *)crc = continue_crc32(*(uint32_t *)crc, piece);
    return true;
}

static bool checksum_of_file(const char *name, stamp *checksum, failure *why) {
    uint32_t crc = 0;
    bool ok = read_file_in_pieces(name, add_piece, &crc, why);
    text_format(checksum->text, sizeof checksum->text, "crc32:%08x", crc);
    return ok;
}

static bool list_file(json_t *list, const char *name, const char *file, failure *why) {
    stamp checksum;
    return checksum_of_file(file, &checksum, why) &&
           (json_object_set_new(list, name, json_pack("[s]", checksum.text)) == 0 ||
            FAIL_MEMORY(why));
}

static bool is_ours(const own_files *own, const char *name) {
    const json_t *checksums = json_object_get(own->known, name);
    stamp found;
    failure ignored;
    if (!checksums || name[0] == '/' || strstr(name, "..") ||
        !checksum_of_file(full_name(own, name).text, &found, &ignored))
        return false;
    for (size_t i = 0; i < json_array_size(checksums); i++)
        if (text_same(json_text(json_array_get(checksums, i)), found.text))
            return true;
    return false;
}

/* ---- A folder without a list: that of release 1.0.0, or a copy without its hidden files ---- */

static bool starts_with(const char *file, const char *text) {
    SCOPED(buffer) start = {0};
    failure ignored;
    return read_file_start(file, strlen(text), &start, &ignored) &&
           text_same(buffer_text(&start), text);
}

static bool adopt_figure(void *context, const char *file, failure *why) {
    own_files *own = context;
    const char *name = path_name(file);
    path relative = path_join("figures", name);
    bool named_so =
        (strstr(name, "_median_") || strstr(name, "_count_") || strstr(name, "_share_")) &&
        (strstr(name, "_Pole_magnetic_polar_plot.") ||
         strstr(name, "_Global_magnetic_coordinates.") ||
         strstr(name, "_Global_geographic_coordinates."));
    return !named_so || !text_same(full_name(own, relative.text).text, file) ||
           file_size(file) < 0 || list_file(own->known, relative.text, file, why);
}

static bool adopt_files(own_files *own, failure *why) {
    static const struct {
        const char *name, *start;
    } FILES[] = {
        {"bins.csv",
         "quantity,qd_lat_low,mlt_low,count,median,mean,p25,p75,share_above,threshold,group\n"},
        {"bins_geographic.csv",
         "quantity,lat_low,lon_low,count,median,mean,p25,p75,share_above,threshold,group\n"},
        {DAYS_NAME, DAYS_HEADER},
        {INPUTS_NAME, INPUTS_HEADER},
        {SUMMARY_NAME, "{\n  \"format_version\": 1,\n  \"program_version\""},
        {"climatology.nc", "\x89HDF"},
        {"climatology.html",
         "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
         "<meta name=\"generator\" content=\"ionturb\">"}};
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        path file = full_name(own, FILES[i].name);
        if (starts_with(file.text, FILES[i].start) &&
            !list_file(own->known, FILES[i].name, file.text, why))
            return false;
    }
    /* netCDF files all start alike, and figures are known only by their names. */
    if (!json_object_get(own->known, SUMMARY_NAME) && !json_object_get(own->known, "bins.csv"))
        return json_object_clear(own->known) == 0;
    return walk_files(full_name(own, "figures").text, WALK_EVERYTHING, adopt_figure, own, why);
}

/* ---- The list ---- */

bool own_files_open(own_files *own, const char *folder, failure *why) {
    failure ignored;
    own->folder = path_format("%s", folder);
    own->staging = path_join(folder, STAGING_NAME);
    JSON *list = json_read_file(full_name(own, LIST_NAME).text, &ignored);
    if (json_number_at(list, "format_version") > LIST_FORMAT_VERSION)
        return FAIL_INPUT(why, "%s: it needs a newer ionturb", full_name(own, LIST_NAME).text);
    if (json_is_object(json_object_get(list, "files"))) {
        own->known = json_incref(json_object_get(list, "files"));
        return true;
    }
    own->known = json_object();
    return own->known ? adopt_files(own, why) : FAIL_MEMORY(why);
}

void own_files_free(own_files *own) {
    if (own->known)
        remove_tree(own->staging.text);
    json_decref(own->known);
    own->known = NULL;
}

static bool save_list(const own_files *own, failure *why) {
    JSON *list = json_pack("{si sO}", "format_version", LIST_FORMAT_VERSION, "files", own->known);
    return json_write_file(full_name(own, LIST_NAME).text, list, why);
}

static bool is_in_the_way(const own_files *own, const char *name) {
    return exists(full_name(own, name).text) && !is_ours(own, name);
}

bool own_files_check(const own_files *own, const char *name, failure *why) {
    return !is_in_the_way(own, name) ||
           FAIL_INPUT(why, "%s: %s; move it away, or use another --out", full_name(own, name).text,
                      json_object_get(own->known, name)
                          ? "it was changed after ionturb wrote it, and would be overwritten"
                          : "ionturb did not write this file, and would overwrite it");
}

/* ---- New results ---- */

bool own_files_begin(own_files *own, failure *why) {
    return (remove_tree(own->staging.text) || FAIL_ERRNO(why, own->staging.text, "remove it")) &&
           make_folder(own->staging.text, why);
}

typedef struct {
    const own_files *own;
    json_t *list;
} staged_files;

static bool list_staged(void *context, const char *file, failure *why) {
    const staged_files *staged = context;
    return list_file(staged->list, file + strlen(staged->own->staging.text) + 1, file, why);
}

static bool move_file(const char *from, const char *to, failure *why) {
    return make_folder(path_parent(to).text, why) &&
           (rename(from, to) == 0 || FAIL_ERRNO(why, to, "write it"));
}

static bool move_aside(const own_files *own, const char *name, messenger *messages, failure *why) {
    path aside = path_format("%s/Previous/%s", own->folder.text, name);
    for (int number = 2; exists(aside.text); number++)
        aside = path_format("%s/Previous/%d/%s", own->folder.text, number, name);
    if (!move_file(full_name(own, name).text, aside.text, why))
        return false;
    tell(messages, IONTURB_MESSAGE_WARNING, "%s is not as ionturb wrote it, so it was moved to %s",
         full_name(own, name).text, aside.text);
    return true;
}

static bool clear_the_way(const own_files *own, json_t *staged, bool force, messenger *messages,
                          failure *why) {
    for (void *at = json_object_iter(staged); at; at = json_object_iter_next(staged, at)) {
        const char *name = json_object_iter_key(at);
        if (force ? is_in_the_way(own, name) && !move_aside(own, name, messages, why)
                  : !own_files_check(own, name, why))
            return false;
    }
    return true;
}

static bool remove_outdated(const own_files *own, const json_t *staged, failure *why) {
    for (void *at = json_object_iter(own->known); at; at = json_object_iter_next(own->known, at)) {
        const char *name = json_object_iter_key(at);
        /* The summary goes first and comes last: where it is, all results are there. */
        bool goes = !json_object_get(staged, name) || text_same(name, SUMMARY_NAME);
        if (!goes || !is_ours(own, name))
            continue;
        if (unlink(full_name(own, name).text) != 0)
            return FAIL_ERRNO(why, full_name(own, name).text, "remove it");
        if (strchr(name, '/'))
            rmdir(path_parent(full_name(own, name).text).text); /* if that was its last */
    }
    return true;
}

static bool move_in(const own_files *own, const char *name, failure *why) {
    return move_file(path_join(own->staging.text, name).text, full_name(own, name).text, why);
}

bool own_files_install(own_files *own, bool force, messenger *messages, failure *why) {
    JSON *staged = json_object();
    const char *name = NULL;
    json_t *checksums = NULL;
    if (!walk_files(own->staging.text, WALK_EVERYTHING, list_staged, &(staged_files){own, staged},
                    why) ||
        !clear_the_way(own, staged, force, messages, why))
        return false;
    json_object_foreach (staged, name, checksums) {
        json_t *both = json_copy(checksums);
        json_array_extend(both, json_object_get(own->known, name));
        json_object_set_new(own->known, name, both);
    }
    if (!save_list(own, why) || !remove_outdated(own, staged, why))
        return false;
    json_object_foreach (staged, name, checksums) {
        if (!text_same(name, SUMMARY_NAME) && !move_in(own, name, why))
            return false;
    }
    if (json_object_get(staged, SUMMARY_NAME) && !move_in(own, SUMMARY_NAME, why))
        return false;
    json_decref(own->known);
    own->known = json_incref(staged);
    return save_list(own, why);
}
