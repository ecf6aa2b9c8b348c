/* A storm's timeline: the `timeline` command, and what `run` draws for a range of days. */
#pragma once

#include "job/job.h"
#include "missions/mission.h"

CHECKED bool command_timeline(job *j, const char *const *inputs, size_t count, failure *why);

/* From what `run` left for it in those day folders. A day that has nothing stays blank. */
CHECKED bool draw_range_timeline(job *j, const char *const *day_folders, size_t count,
                                 const char *file, failure *why);
