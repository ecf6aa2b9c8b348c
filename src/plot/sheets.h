/* Figures of many days. */
#pragma once

#include "base/parallel.h"
#include "plot/furniture.h"
#include "write/climate_files.h"

typedef struct {
    satellite_day id;
    bin_set bins;
} panel_row;

/* The paper's Figures 4 and 5: days as rows, the indices as columns, one scale for each column. */
CHECKED bool draw_panel(const panel_row *rows, size_t count, const quantity_list *indices,
                        bool south, credit source, const figure_style *style, const char *name,
                        failure *why);

typedef struct {
    const climate *state;
    const climate_bins *bins;
    const char *subject;
    credit source;
    uint64_t fewest;
} climate_scene;

/* For each quantity and view, the medians and the counts. */
CHECKED bool draw_climate_figures(const climate_scene *scene, const figure_style *style,
                                  const char *folder, team *workers, failure *why);
