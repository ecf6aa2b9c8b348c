/* A climatology's figures: for each subject, each statistic on each grid. */
#pragma once

#include "climate/results.h"
#include "plot/binned.h"

typedef struct {
    const subject_bins *of;
    bin_statistic statistic;
    size_t grid;
    bin_view view; /* BINS_MAGNETIC for a chosen grid */
} climate_figure;

/* Subject by subject, the counts last, and the chosen grids before the usual ones. */
typedef LIST(climate_figure) climate_figure_list;
static inline void climate_figure_list_free(climate_figure_list *l) { release_at(&l->items); }
CHECKED bool list_climate_figures(const climate_results *r, climate_figure_list *list,
                                  failure *why);

/* "figures/RODI_median_lon_month.png" */
label name_of_climate_figure(const climate_results *r, const climate_figure *f,
                             figure_format format);
/* With markup: "share above 100 K/s". */
label word_statistic(const climate_figure *f);

/* Bins with fewer samples than `fewest` stay blank. */
CHECKED bool draw_climate_figure(const climate_results *r, const climate_figure *f, uint64_t fewest,
                                 bin_atlas *atlas, const figure_style *style, const char *folder,
                                 failure *why);
