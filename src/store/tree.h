/* Whole trees of files, with what a plain walk leaves out: folders, modes and odd kinds of file. */
#pragma once

#include <sys/stat.h>

#include "base/memory.h"

typedef struct {
    char *name; /* relative to the root */
    struct stat status;
    size_t children; /* of a folder */
} tree_entry;

/* In name order, so a folder comes before what it holds. */
typedef LIST(tree_entry) tree;
void tree_free(tree *entries);

/* All that is below `root`. Links are listed, and not followed. */
CHECKED bool list_tree(const char *root, tree *entries, failure *why);

/* Gives a file, link or pipe a second name, and makes that name's folder. Copies it, with its mode
 * and time, where the file system has no hard links. */
CHECKED bool link_or_copy(const char *from, const char *to, failure *why);

/* Owner, group, mode and access lists, as far as we may. `status` is that of `from`. */
void copy_permissions(const char *from, const struct stat *status, const char *to);
void copy_time_of_change(const struct stat *status, const char *to);

/* As remove_tree, but read-only folders go too. */
bool remove_tree_by_force(const char *root);
