/* What outlives the replacing of a day's folder, because a run cannot make it again: all that the
 * user put there, and old results of data that the new run lacks. */
#pragma once

#include "store/day_folder.h"
#include "store/inventory.h"

/* Links the old results into a new folder, Previous/results-N, whose name it gives. */
CHECKED bool set_results_aside(const day_folder *f, const inventory *old_files, path *where,
                               failure *why);

typedef struct {
    size_t count;
    path folder; /* "Previous", or "Previous/2" and so on once that exists */
} moved_files;

/* Call it last. Gives the new folder all of the old one that is not a result: files, links, empty
 * folders, and everything's permissions. What has lost its name to a new result is moved, and so is
 * a result that was altered. */
CHECKED bool keep_users_files(const day_folder *f, const json_t *old_record,
                              const inventory *old_files, moved_files *moved, failure *why);
