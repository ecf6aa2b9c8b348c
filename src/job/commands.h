/* The commands of the public header, each on a job that has been started. */
#pragma once

#include "job/job.h"

typedef bool command(job *j, const char *const *inputs, size_t count, failure *why);

CHECKED command command_run, command_fetch, command_climatology, command_merge, command_panel;
CHECKED command command_simulate, command_demo;

/* Days as rows, the three indices as columns. */
CHECKED bool draw_panel_of_folders(job *j, const char *const *day_folders, size_t count, bool south,
                                   const figure_style *style, const char *file, failure *why);
