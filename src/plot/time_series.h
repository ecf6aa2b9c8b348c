/* Each index under what it is measured from, and the QD latitude, on one UT axis. */
#pragma once

#include "plot/day_scene.h"
#include "plot/style.h"

CHECKED bool draw_time_series(const day_scene *scene, const figure_style *style, const char *folder,
                              failure *why);
