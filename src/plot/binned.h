/* The views of bins. */
#pragma once

#include "plot/grid_panel.h"

typedef enum { BINS_NORTH, BINS_SOUTH, BINS_MAGNETIC, BINS_GEOGRAPHIC, BIN_VIEWS } bin_view;
extern const char *const BIN_VIEW_NAMES[BIN_VIEWS];

static inline grid_kind grid_of_view(bin_view view) {
    return view == BINS_GEOGRAPHIC ? GRID_GEOGRAPHIC : GRID_MAGNETIC;
}

bool view_has_samples(bin_view view, const bin *bins);

/* Fills `area`, labels included. */
void draw_bins(canvas *c, bin_view view, box area, const bin_layer *layer, const scale *s,
               double label_size, overflow *beyond);

/* What figures share whose layers are as many and have the same names. A PNG's backdrop is drawn
 * when it is first needed. */
typedef struct {
    layer_stock stock;
    struct {
        pthread_mutex_t mutex;
        uint8_t *pixels;
    } backdrop[BIN_VIEWS];
} bin_atlas;

void bin_atlas_start(bin_atlas *a);
void bin_atlas_free(bin_atlas *a);

typedef struct {
    bin_view view;
    const bin_layer *layers; /* side by side, on one scale */
    size_t count;
    const scale *scale;
    const char *title, *subject; /* the subject, if not NULL, leads the subtitle */
    credit source;
    const grid_frame *frame; /* for bins on another grid, with BINS_MAGNETIC as the view; or NULL */
    bin_atlas *atlas;        /* may be NULL */
} binned_figure;

CHECKED bool draw_binned_figure(const binned_figure *f, const figure_style *style, const char *name,
                                failure *why);
