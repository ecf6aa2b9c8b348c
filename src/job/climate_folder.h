/* The folder of a climatology. */
#pragma once

#include "base/lock.h"

#include "job/job.h"
#include "store/shard.h"

/* Waits for any other run in the folder. Gives the name of its shard. */
CHECKED bool claim_climate_folder(job *j, file_lock *lock, path *shard, failure *why);
/* Writes the shard, marked as finished, then the tables and figures. */
CHECKED bool finish_climate(job *j, climate *c, const char *shard, failure *why);
