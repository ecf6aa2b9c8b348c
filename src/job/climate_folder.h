/* The folder of a climatology. */
#pragma once

#include "base/lock.h"
#include "job/job.h"
#include "store/own_files.h"
#include "store/shard.h"

/* Start from {0}. */
typedef struct {
    file_lock lock;
    path shard;
    own_files results;
    bool results_are_outdated; /* they are not from the shard that is being made */
} climate_folder;

/* Waits for any other run in the folder. */
CHECKED bool claim_climate_folder(job *j, climate_folder *folder, failure *why);
void climate_folder_free(climate_folder *folder);

/* Before the work: fails if a user's file has the name of one of the tables. */
CHECKED bool check_room_for_climate(const job *j, const climate_folder *folder, const climate *c,
                                    failure *why);
/* Saves the shard alone. */
CHECKED bool keep_climate(job *j, climate_folder *folder, const climate *c, failure *why);
/* Saves the shard, as one whose run has ended, then the tables, figures and page. Fails if it has
 * no samples, unless it is one shard of several. */
CHECKED bool finish_climate(job *j, climate_folder *folder, climate *c, failure *why);
