/* Paths and folders. */
#pragma once

#include "base/failure.h"

/* Longer than the system allows, so that a path that was cut short is refused, not misused. */
typedef struct {
    char text[4104];
} path;

path path_format(const char *format, ...) PRINTF(1, 2);
path path_join(const char *folder, const char *name);
path path_parent(const char *file);
const char *path_name(const char *file);
bool is_folder(const char *name);
/* -1 if it is not a regular file. */
int64_t file_size(const char *name);

/* With its parents. */
CHECKED bool make_folder(const char *folder, failure *why);
/* True if it is gone. Links are removed, never followed. */
bool remove_tree(const char *name);
