/* Replaces a day's folder in one step. The new folder is built beside the old under a hidden name,
 * gets links to whatever must survive, and then the two change places. */
#pragma once

#include "base/json.h"
#include "base/lock.h"
#include "missions/product.h"

typedef struct {
    path final, staging, retired;
    file_lock lock;
} day_folder;

/* Waits for any other run on this day, and clears up after one that was killed. */
CHECKED bool day_folder_claim(day_folder *f, const char *out, const char *name,
                              const atomic_bool *cancelled, failure *why);
void day_folder_free(day_folder *f);

/* Every file that `record` lists is there, at its size. */
bool day_folder_is_whole(const day_folder *f, const json_t *record);

/* Links in the old files of that product. */
CHECKED bool day_folder_keep_product(day_folder *f, const json_t *old_record, const product *kind,
                                     failure *why);
/* {"path": size} for what is staged, but for Downloaded_data, which is the user's to keep. */
CHECKED json_t *day_folder_list_staged(const day_folder *f, failure *why);
/* Links in all that the old record (or NULL) does not list. Where a new file has taken the name of
 * such a file, that one goes below Previous/, and `set_aside` counts it. */
CHECKED bool day_folder_keep_foreign(day_folder *f, const json_t *old_record, size_t *set_aside,
                                     failure *why);
CHECKED bool day_folder_publish(day_folder *f, failure *why);
