/* All figures of one satellite-day: a table of quantities by views, and the time series. */
#pragma once

#include "plot/day_scene.h"
#include "plot/style.h"

CHECKED bool draw_day_figures(const day_scene *scene, const figure_style *style, const char *folder,
                              team *workers, failure *why);
