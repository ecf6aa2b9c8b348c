/* A day's quantities against time, one above the other. */
#pragma once

#include "plot/day_scene.h"
#include "plot/style.h"

#define TIME_SERIES_NAME "Time_series"

/* Unless the style sets them, its ends are those of the data. */
CHECKED bool draw_time_series(const day_scene *scene, const figure_style *style, const char *name,
                              failure *why);
