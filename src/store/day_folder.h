/* Replaces a day's folder in one step. The new folder is built beside the old under a hidden name,
 * gets links to whatever must survive, and then the two change places. */
#pragma once

#include "base/lock.h"

typedef struct {
    path final, staging, retired;
    file_lock lock;
} day_folder;

/* Waits for any other run on this day, and clears up after one that was killed. */
CHECKED bool day_folder_claim(day_folder *f, const char *out, const char *name,
                              const atomic_bool *cancelled, failure *why);
void day_folder_free(day_folder *f);

/* Makes the staging folder, with the old folder's permissions, for new files to inherit. */
CHECKED bool day_folder_begin(const day_folder *f, failure *why);
/* Links a file of the old folder into the new one. Both names are relative. */
CHECKED bool day_folder_keep(const day_folder *f, const char *name, const char *as, failure *why);
CHECKED bool day_folder_publish(day_folder *f, failure *why);
