/* Visits the files below a folder, in name order. */
#pragma once

#include "base/failure.h"

typedef enum {
    WALK_EVERYTHING,    /* links count as files */
    WALK_VISIBLE_LINKED /* follows links; leaves out names that start with a dot */
} walk_mode;

/* Returns false, with `why` set, to stop the walk. */
typedef bool file_visitor(void *context, const char *file, failure *why);

/* What is absent, or goes meanwhile, is no failure; what cannot be read is one. */
CHECKED bool walk_files(const char *folder, walk_mode mode, file_visitor *visit, void *context,
                        failure *why);
