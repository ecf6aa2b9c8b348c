/* All figures of one satellite-day: a table of quantities by views, and the time series. */
#pragma once

#include "plot/day_scene.h"
#include "plot/style.h"

typedef struct {
    const char *name, *short_name;
    bool is_map;
    int which; /* a map_kind or a bin_view */
} day_view;
/* Up to one without a name. */
extern const day_view DAY_VIEWS[];

/* `link` is NULL for all rows. A map needs the scene's model, and any other view its bins. */
CHECKED bool draw_day_figure(const day_scene *scene, const quantity *q, const day_view *view,
                             const series *link, const figure_style *style, const char *name,
                             failure *why);
CHECKED bool draw_day_figures(const day_scene *scene, const figure_style *style, const char *folder,
                              team *workers, failure *why);
