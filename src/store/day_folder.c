#include "store/day_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

bool day_folder_claim(day_folder *f, const char *out, const char *name,
                      const atomic_bool *cancelled, failure *why) {
    char target[sizeof f->final.text];
    struct stat status;
    f->final = path_join(out, name);
    /* A day that was moved to another disk and linked back stays there. */
    if (lstat(f->final.text, &status) == 0 && S_ISLNK(status.st_mode) &&
        realpath(f->final.text, target))
        f->final = path_format("%s", target);
    f->staging = path_join(path_parent(f->final.text).text, path_format(".%s.new", name).text);
    f->retired = path_join(path_parent(f->final.text).text, path_format(".%s.old", name).text);
    if (!file_lock_beside(&f->lock, f->final.text, cancelled, why))
        return false;
    if (access(f->final.text, F_OK) != 0 && is_folder(f->retired.text) &&
        rename(f->retired.text, f->final.text) != 0)
        return FAIL_ERRNO(why, f->retired.text, "restore it");
    if (access(f->final.text, F_OK) == 0 && !is_folder(f->final.text))
        return FAIL(why, IONTURB_ERROR_SYSTEM,
                    "%s: a file is in the way of the day's folder; move it", f->final.text);
    if (is_folder(f->final.text) && access(f->final.text, W_OK) != 0)
        return FAIL_ERRNO(why, f->final.text, "write in this folder");
    return (remove_tree(f->staging.text) && remove_tree(f->retired.text)) ||
           FAIL_ERRNO(why, f->staging.text, "remove it");
}

void day_folder_free(day_folder *f) {
    if (f->lock.held)
        remove_tree(f->staging.text);
    file_lock_free(&f->lock);
}

bool day_folder_is_whole(const day_folder *f, const json_t *record) {
    json_t *files = json_object_get(record, "files"), *size = NULL;
    const char *name = NULL;
    json_object_foreach (files, name, size) {
        if (file_size(path_join(f->final.text, name).text) != json_integer_value(size))
            return false;
    }
    return json_object_size(files) && file_size(path_join(f->final.text, "report.html").text) > 0;
}

static const char *relative(const path *folder, const char *file) {
    return file + strlen(folder->text) + 1;
}

/* Copies where the file system has no hard links. */
static bool link_in(const day_folder *f, const char *file, const char *as, failure *why) {
    path target = path_join(f->staging.text, as);
    SCOPED(mapped_file) original = {0};
    return make_folder(path_parent(target.text).text, why) &&
           (link(file, target.text) == 0 ||
            (map_file(file, &original, why) && write_file(target.text, original.content, why)));
}

/* The record only says which of the files that we find are ours; it never names a path to use. */
typedef struct {
    day_folder *f;
    const json_t *listed;
    const product *kind;
    size_t set_aside;
} carry;

static bool keep_if_of_product(void *context, const char *file, failure *why) {
    const carry *c = context;
    const char *name = relative(&c->f->final, file);
    bool wanted =
        json_object_get(c->listed, name) && strstr(name, path_format("/%s/", c->kind->name).text);
    return !wanted || link_in(c->f, file, name, why);
}

bool day_folder_keep_product(day_folder *f, const json_t *old_record, const product *kind,
                             failure *why) {
    carry c = {f, json_object_get(old_record, "files"), kind, 0};
    return walk_files(f->final.text, WALK_EVERYTHING, keep_if_of_product, &c, why);
}

typedef struct {
    const day_folder *f;
    json_t *files;
} inventory;

static bool list_file(void *context, const char *file, failure *why) {
    const inventory *all = context;
    const char *name = relative(&all->f->staging, file);
    return text_starts(name, "Downloaded_data/") ||
           json_object_set_new(all->files, name, json_integer(file_size(file))) == 0 ||
           FAIL_MEMORY(why);
}

json_t *day_folder_list_staged(const day_folder *f, failure *why) {
    JSON *files = json_object();
    return walk_files(f->staging.text, WALK_EVERYTHING, list_file, &(inventory){f, files}, why)
               ? json_incref(files)
               : NULL;
}

static bool is_taken(const day_folder *f, const char *name) {
    struct stat status;
    return lstat(path_join(f->staging.text, name).text, &status) == 0 || errno == ENOTDIR;
}

static bool have_same_content(const char *a, const char *b) {
    SCOPED(mapped_file) first = {0};
    SCOPED(mapped_file) second = {0};
    failure ignored;
    return file_size(a) == file_size(b) && map_file(a, &first, &ignored) &&
           map_file(b, &second, &ignored) && first.content.size == second.content.size &&
           memcmp(first.content.data, second.content.data, first.content.size) == 0;
}

static bool keep_if_foreign(void *context, const char *file, failure *why) {
    carry *c = context;
    const char *name = relative(&c->f->final, file);
    if (json_object_get(c->listed, name) ||
        (c->listed && (text_same(name, "run.json") || text_same(name, "report.html"))))
        return true;
    if (!is_taken(c->f, name))
        return link_in(c->f, file, name, why);
    if (have_same_content(file, path_join(c->f->staging.text, name).text))
        return true;
    path aside = path_join("Previous", name);
    for (int n = 2; n < 1000 && (is_taken(c->f, aside.text) ||
                                 access(path_join(c->f->final.text, aside.text).text, F_OK) == 0);
         n++)
        aside = path_format("Previous/%d/%s", n, name);
    c->set_aside++;
    return link_in(c->f, file, aside.text, why);
}

bool day_folder_keep_foreign(day_folder *f, const json_t *old_record, size_t *set_aside,
                             failure *why) {
    carry c = {f, json_object_get(old_record, "files"), NULL, 0};
    bool ok = !is_folder(f->final.text) ||
              walk_files(f->final.text, WALK_EVERYTHING, keep_if_foreign, &c, why);
    *set_aside = c.set_aside;
    return ok;
}

bool day_folder_publish(day_folder *f, failure *why) {
    const char *staging = f->staging.text, *final = f->final.text, *retired = f->retired.text;
    if (!is_folder(final))
        return rename(staging, final) == 0 || FAIL_ERRNO(why, final, "make the folder");
    if (renameat2(AT_FDCWD, staging, AT_FDCWD, final, RENAME_EXCHANGE) == 0)
        return true; /* day_folder_free removes the old one */
    /* Network file systems cannot exchange. If we die between the two steps, day_folder_claim mends
     * it. */
    if (rename(final, retired) != 0)
        return FAIL_ERRNO(why, final, "replace the folder");
    if (rename(staging, final) != 0) {
        failure_set_errno(why, final, "replace the folder");
        rename(retired, final);
        return false;
    }
    remove_tree(retired);
    return true;
}
