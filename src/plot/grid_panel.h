/* The bins of any grid, on two straight axes. */
#pragma once

#include "climate/axes.h"
#include "missions/labels.h"
#include "plot/bin_layer.h"
#include "plot/furniture.h"

typedef struct {
    grid_window window;
    range latitudes_deg; /* that are shown, on an axis of either latitude */
} grid_frame;

/* All of the usual magnetic grid. */
grid_frame magnetic_frame(void);
/* Only the latitudes at which any of the layers has samples, in whole tens. */
grid_frame fitted_frame(const grid_window *window, const bin_layer *layers, size_t count);

/* Fills `area`, labels included. False if all bins were blank. */
bool draw_grid_panel(canvas *c, const grid_frame *frame, box area, const bin_layer *layer,
                     const scale *s, double label_size, overflow *beyond);

/* "30 degrees of longitude by month" */
label word_grid(const axis_pair *g);
