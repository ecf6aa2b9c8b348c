/* All figures of one satellite-day: a table of quantities by views, and the time series. */
#pragma once

#include "geo/magnetic.h"
#include "plot/style.h"

typedef struct {
    const table *tables; /* by product; without rows where it is absent */
    const bin_set *bins;
    const magnetic_day *model;
    const char *products[PRODUCT_COUNT]; /* for the footers */
} day_scene;

CHECKED bool draw_day_figures(const day_scene *scene, const figure_style *style, const char *folder,
                              team *workers, failure *why);
CHECKED bool draw_time_series(const day_scene *scene, const figure_style *style, const char *folder,
                              failure *why);

/* Either table that has rows. */
static inline const table *any_table(const day_scene *scene) {
    return &scene->tables[scene->tables[PRODUCT_LP].rows ? PRODUCT_LP : PRODUCT_TEC];
}
