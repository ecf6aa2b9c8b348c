#include "store/day_folder.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/system.h"
#include "store/tree.h"

/* A day that was moved to another disk and linked back stays there. */
static path place_of_day(const char *out, const char *name) {
    path named = path_join(out, name), target;
    struct stat status;
    bool is_link = lstat(named.text, &status) == 0 && S_ISLNK(status.st_mode);
    return is_link && realpath(named.text, target.text) ? target : named;
}

static path hidden_beside(const path *folder, const char *name, const char *ending) {
    return path_join(path_parent(folder->text).text, path_format(".%s.%s", name, ending).text);
}

static bool remove_leftover(const char *folder, failure *why) {
    return remove_tree_by_force(folder) || FAIL_ERRNO(why, folder, "remove it");
}

bool day_folder_claim(day_folder *f, const char *out, const char *name,
                      const atomic_bool *cancelled, failure *why) {
    f->final = place_of_day(out, name);
    f->staging = hidden_beside(&f->final, name, "new");
    f->retired = hidden_beside(&f->final, name, "old");
    if (!file_lock_beside(&f->lock, f->final.text, cancelled, why))
        return false;
    if (access(f->final.text, F_OK) != 0 && is_folder(f->retired.text) &&
        rename(f->retired.text, f->final.text) != 0)
        return FAIL_ERRNO(why, f->retired.text, "restore it");
    if (access(f->final.text, F_OK) == 0 && !is_folder(f->final.text))
        return FAIL(why, IONTURB_ERROR_SYSTEM,
                    "%s: a file is in the way of the day's folder; move it", f->final.text);
    return remove_leftover(f->staging.text, why) && remove_leftover(f->retired.text, why);
}

void day_folder_free(day_folder *f) {
    if (f->lock.held)
        remove_tree_by_force(f->staging.text);
    file_lock_free(&f->lock);
}

bool day_folder_begin(const day_folder *f, failure *why) {
    struct stat old;
    if (stat(f->final.text, &old) != 0)
        return make_folder(f->staging.text, why);
    if (access(f->final.text, W_OK) != 0)
        return FAIL_ERRNO(why, f->final.text, "write in this folder");
    if (!make_folder(f->staging.text, why))
        return false;
    copy_permissions(f->final.text, &old, f->staging.text);
    return true;
}

bool day_folder_keep(const day_folder *f, const char *name, const char *as, failure *why) {
    return link_or_copy(path_join(f->final.text, name).text, path_join(f->staging.text, as).text,
                        why);
}

bool day_folder_publish(day_folder *f, failure *why) {
    const char *staging = f->staging.text, *final = f->final.text, *retired = f->retired.text;
    if (!is_folder(final))
        return rename(staging, final) == 0 || FAIL_ERRNO(why, final, "make the folder");
    if (system_exchange_names(staging, final))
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
    remove_tree_by_force(retired);
    return true;
}
