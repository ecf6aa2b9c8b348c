#include "base/walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/path.h"
#include "base/text.h"

typedef struct {
    walk_mode mode;
    file_visitor *visit;
    void *context;
    path here;
} walk;

/* The folders that lead here. A link back to one of them is not followed. */
typedef struct ancestor {
    dev_t device;
    ino_t inode;
    const struct ancestor *parent;
} ancestor;

static bool is_among(const ancestor *folders, const struct stat *status) {
    for (; folders; folders = folders->parent)
        if (folders->device == status->st_dev && folders->inode == status->st_ino)
            return true;
    return false;
}

static int compare_entries(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static bool is_wanted(const walk *w, const char *name) {
    if (w->mode == WALK_VISIBLE_LINKED)
        return name[0] != '.';
    return !text_same(name, ".") && !text_same(name, "..");
}

static bool excuse_or_fail(const walk *w, failure *why) {
    return errno == ENOENT || errno == ENOTDIR ||
           text_same(path_name(w->here.text), "lost+found") ||
           FAIL_ERRNO(why, w->here.text, "read the folder");
}

/* NOLINTBEGIN(misc-no-recursion): folders are a tree, and the longest path bounds its depth */
static bool walk_here(walk *w, const ancestor *above, failure *why);

static bool walk_folder(walk *w, const ancestor *folders, failure *why) {
    struct dirent **entries = NULL;
    int count = scandir(w->here.text, &entries, NULL, compare_entries);
    if (count < 0)
        return excuse_or_fail(w, why);
    size_t length = strlen(w->here.text);
    const char *slash = w->here.text[length - 1] == '/' ? "" : "/";
    bool ok = true;
    for (int i = 0; i < count; i++) {
        if (ok && is_wanted(w, entries[i]->d_name)) {
            text_format(w->here.text + length, sizeof w->here.text - length, "%s%s", slash,
                        entries[i]->d_name);
            ok = walk_here(w, folders, why);
        }
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool walk_here(walk *w, const ancestor *above, failure *why) {
    struct stat status;
    bool follow = w->mode == WALK_VISIBLE_LINKED || !above;
    bool followed = follow && stat(w->here.text, &status) == 0;
    if (!followed && lstat(w->here.text, &status) != 0)
        return excuse_or_fail(w, why);
    if (S_ISREG(status.st_mode) || S_ISLNK(status.st_mode))
        return w->visit(w->context, w->here.text, why);
    if (!S_ISDIR(status.st_mode) || is_among(above, &status))
        return true;
    return walk_folder(w, &(ancestor){status.st_dev, status.st_ino, above}, why);
}
/* NOLINTEND(misc-no-recursion) */

bool walk_files(const char *folder, walk_mode mode, file_visitor *visit, void *context,
                failure *why) {
    walk w = {mode, visit, context, path_format("%s", folder)};
    return walk_here(&w, NULL, why);
}
