/* The views of bins. */
#pragma once

#include "index/bins.h"
#include "plot/furniture.h"

typedef enum { BINS_NORTH, BINS_SOUTH, BINS_MAGNETIC, BINS_GEOGRAPHIC, BIN_VIEWS } bin_view;
extern const char *const BIN_VIEW_NAMES[BIN_VIEWS];

typedef struct {
    const bin *bins;  /* NULL for none */
    const char *name; /* shown above it, if not NULL */
    uint64_t fewest;  /* bins with fewer samples stay blank */
    bool counts; /* shows the counts; else the medians, or TITIPy's means where there are any */
} bin_layer;

double shown_value(const bin_layer *layer, int cell);
/* Fills `area`, labels included. */
void draw_bins(canvas *c, bin_view view, box area, const bin_layer *layer, const scale *s,
               double label_size, overflow *beyond);

typedef struct {
    bin_view view;
    const bin_layer *layers; /* side by side, on one scale */
    size_t count;
    const scale *scale;
    const char *title, *subject; /* the subject, if not NULL, leads the subtitle */
    credit source;
} binned_figure;

CHECKED bool draw_binned_figure(const binned_figure *f, const figure_style *style, const char *name,
                                failure *why);
/* "Median", or what TITIPy shows instead. */
const char *name_of_statistic(const bin_layer *layer);
