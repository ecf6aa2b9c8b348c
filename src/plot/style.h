/* What the user may choose about figures. */
#pragma once

#include "table/quantities.h"

typedef enum { FIGURE_PNG, FIGURE_SVG, FIGURE_PDF } figure_format;
typedef enum {
    COLORMAP_VIRIDIS,
    COLORMAP_TURBO,
    COLORMAP_JET
} colormap; /* as in assets/colormaps.bin */
typedef enum { FIGURES_ALL, FIGURES_SUMMARY, FIGURES_NONE } figure_choice;
/* NULL-terminated, as the options spell them. */
extern const char *const FIGURE_FORMAT_NAMES[], *const COLORMAP_NAMES[],
                                                    *const FIGURE_CHOICE_NAMES[];

typedef struct {
    double low, high; /* NaN where nothing was chosen */
} range;

typedef struct {
    figure_choice which;
    figure_format format;
    colormap colours;
    range ranges[QUANTITY_COUNT]; /* powers of ten for a logarithmic quantity */
    int64_t from_us, to_us;       /* of the time series, into the day */
} figure_style;

bool is_logarithmic(quantity q);
