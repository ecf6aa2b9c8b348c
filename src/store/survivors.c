#include "store/survivors.h"

#include <string.h>

#include "base/text.h"
#include "store/tree.h"

static bool exists_in(const path *folder, const char *name) {
    struct stat status;
    return lstat(path_join(folder->text, name).text, &status) == 0;
}

static bool is_real_folder_in(const path *folder, const char *name) {
    struct stat status;
    return lstat(path_join(folder->text, name).text, &status) == 0 && S_ISDIR(status.st_mode);
}

/* "Previous", unless the user has a file or link of that name. */
static path previous_folder(const day_folder *f) {
    path name = path_format("Previous");
    for (int n = 2; exists_in(&f->final, name.text) && !is_real_folder_in(&f->final, name.text);
         n++)
        name = path_format("Previous-%d", n);
    return name;
}

static path unused_name(const day_folder *f, const char *start, int first_number) {
    for (int n = first_number;; n++) {
        path name = path_format("%s%d", start, n);
        if (!exists_in(&f->final, name.text))
            return name;
    }
}

bool set_results_aside(const day_folder *f, const inventory *old_files, path *where, failure *why) {
    *where = unused_name(f, path_join(previous_folder(f).text, "results-").text, 1);
    for (size_t i = 0; i < old_files->count; i++) {
        const stored_file *file = &old_files->items[i];
        if (file->state != FILE_MISSING &&
            !day_folder_keep(f, file->name, path_join(where->text, file->name).text, why))
            return false;
    }
    return true;
}

typedef struct {
    const day_folder *f;
    const json_t *old_record;
    const inventory *old_files;
    moved_files *moved;
    tree entries;
    bool *is_moved; /* by entry */
} removal;

static void removal_free(removal *r) {
    tree_free(&r->entries);
    release(r->is_moved);
}

static bool lies_in(const char *name, const char *folder) {
    return text_starts(name, folder) && name[strlen(folder)] == '/';
}

/* A folder that was made for results goes when they do, unless the user has put something in it. */
static bool is_folder_of_results(const removal *r, const char *name) {
    const json_t *empty = json_object_get(r->old_record, "empty_folders");
    for (size_t i = 0; i < json_array_size(empty); i++) {
        const char *folder = json_text(json_array_get(empty, i));
        if (text_same(folder, name) || lies_in(folder, name))
            return true;
    }
    for (size_t i = 0; i < r->old_files->count; i++)
        if (lies_in(r->old_files->items[i].name, name))
            return true;
    return false;
}

static bool have_same_content(const char *a, const char *b) {
    enum { PIECE = 16 << 10 };
    SCOPED(input_file) first = {0};
    SCOPED(input_file) second = {0};
    failure ignored;
    bool same = input_file_open(&first, a, &ignored) && input_file_open(&second, b, &ignored) &&
                first.size == second.size;
    for (uint64_t at = 0; same && at < first.size; at += PIECE) {
        uint8_t of_first[PIECE], of_second[PIECE];
        size_t size = (size_t)MIN(first.size - at, PIECE);
        same = input_file_read(&first, at, of_first, size, &ignored) &&
               input_file_read(&second, at, of_second, size, &ignored) &&
               memcmp(of_first, of_second, size) == 0;
    }
    return same;
}

typedef enum { DROP, STAY, MOVE } fate;

static fate fate_of_folder(const removal *r, const char *name) {
    if (exists_in(&r->f->staging, name) && !is_real_folder_in(&r->f->staging, name))
        return MOVE;
    return is_folder_of_results(r, name) ? DROP : STAY;
}

static fate fate_of_file(const removal *r, const char *name) {
    const stored_file *result = inventory_find(r->old_files, name);
    if (result && (result->state == FILE_INTACT || result->state == FILE_CUT))
        return DROP;
    if (!exists_in(&r->f->staging, name))
        return result ? MOVE : STAY;
    return have_same_content(path_join(r->f->final.text, name).text,
                             path_join(r->f->staging.text, name).text)
               ? DROP
               : MOVE;
}

static path new_name_of(const removal *r, size_t entry) {
    const char *name = r->entries.items[entry].name;
    return r->is_moved[entry] ? path_join(r->moved->folder.text, name) : path_format("%s", name);
}

/* The old folder is removed afterwards, and that must not reach into another disk. */
static bool check_same_disk(const removal *r, const tree_entry *folder, failure *why) {
    struct stat day;
    return (stat(r->f->final.text, &day) == 0 && day.st_dev == folder->status.st_dev) ||
           FAIL(why, IONTURB_ERROR_SYSTEM,
                "%s/%s: another file system is mounted here; use another --out", r->f->final.text,
                folder->name);
}

static bool carry_entries(removal *r, failure *why) {
    const char *moving = NULL; /* a folder that moves with all that it holds */
    for (size_t i = 0; i < r->entries.count; i++) {
        const tree_entry *entry = &r->entries.items[i];
        bool is_a_folder = S_ISDIR(entry->status.st_mode);
        if (is_a_folder && !check_same_disk(r, entry, why))
            return false;
        r->is_moved[i] = moving && lies_in(entry->name, moving);
        if (!r->is_moved[i]) {
            fate chosen =
                is_a_folder ? fate_of_folder(r, entry->name) : fate_of_file(r, entry->name);
            if (chosen == DROP)
                continue;
            r->is_moved[i] = chosen == MOVE;
            r->moved->count += r->is_moved[i];
            moving = r->is_moved[i] ? entry->name : NULL;
        }
        path name = new_name_of(r, i);
        if (is_a_folder ? !make_folder(path_join(r->f->staging.text, name.text).text, why)
                        : !day_folder_keep(r->f, entry->name, name.text, why))
            return false;
    }
    return true;
}

/* Innermost first, since a folder may be read-only. Other files are links to the old ones. */
static void carry_permissions(const removal *r) {
    for (size_t i = r->entries.count; i-- > 0;) {
        const tree_entry *entry = &r->entries.items[i];
        path from = path_join(r->f->final.text, entry->name);
        path to = path_join(r->f->staging.text, new_name_of(r, i).text);
        struct stat now;
        if (lstat(to.text, &now) != 0 || now.st_ino == entry->status.st_ino)
            continue;
        bool are_folders = S_ISDIR(now.st_mode) && S_ISDIR(entry->status.st_mode);
        if (are_folders || (S_ISREG(now.st_mode) && S_ISREG(entry->status.st_mode)))
            copy_permissions(from.text, &entry->status, to.text);
        if (are_folders && !is_folder_of_results(r, entry->name))
            copy_time_of_change(&entry->status, to.text);
    }
}

bool keep_users_files(const day_folder *f, const json_t *old_record, const inventory *old_files,
                      moved_files *moved, failure *why) {
    SCOPED(removal) r = {.f = f, .old_record = old_record, .old_files = old_files, .moved = moved};
    *moved = (moved_files){.folder = previous_folder(f)};
    if (!is_folder(f->final.text))
        return true;
    if (exists_in(&f->final, moved->folder.text))
        moved->folder = unused_name(f, path_format("%s/", moved->folder.text).text, 2);
    if (!list_tree(f->final.text, &r.entries, why))
        return false;
    r.is_moved = allocate_zeroed(r.entries.count, sizeof *r.is_moved, why);
    if (!r.is_moved || !carry_entries(&r, why))
        return false;
    carry_permissions(&r);
    return true;
}
