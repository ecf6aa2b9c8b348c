/* All that a day's folder has to look at: its figures, and what its report's explorer and a
 * range's timeline are drawn from. */
#pragma once

#include "base/file.h"
#include "job/job.h"
#include "plot/day_scene.h"

CHECKED bool draw_day(job *j, const day_scene *scene, const char *day_folder, failure *why);

/* Where that product's file of that name lies in a day's folder. */
path page_data_file(const char *day_folder, const product *kind, const char *name);
/* Adds what a timeline shows: the indices, and what --plot names. */
CHECKED bool choose_for_timeline(const settings *s, const quantity_list *all, quantity_list *chosen,
                                 failure *why);
