/* What the user may choose about figures. */
#pragma once

#include "derive/named_ranges.h"
#include "derive/quantities.h"

typedef enum { FIGURE_PNG, FIGURE_SVG, FIGURE_PDF } figure_format;
typedef enum {
    COLORMAP_VIRIDIS,
    COLORMAP_TURBO,
    COLORMAP_JET
} colormap; /* as in assets/colormaps.bin */
typedef enum { FIGURES_ALL, FIGURES_SUMMARY, FIGURES_NONE } figure_choice;
typedef enum { HEMISPHERE_NORTH, HEMISPHERE_SOUTH } hemisphere;
/* NULL-terminated, as the options spell them. */
extern const char *const FIGURE_FORMAT_NAMES[], *const COLORMAP_NAMES[],
                                                    *const FIGURE_CHOICE_NAMES[];

typedef struct {
    figure_choice which;
    figure_format format;
    colormap colours;
    named_ranges ranges;               /* powers of ten for a logarithmic quantity */
    int64_t from_us, to_us;            /* of the time series, into the day */
    bool from_is_chosen, to_is_chosen; /* else that end is fitted to the data */
    const char *file;                  /* of a command that draws one figure */
    hemisphere hemisphere;
} figure_style;

figure_style default_figure_style(void);
/* Adds what decides a day's figures, for run.json. */
void describe_figure_style(const figure_style *style, json_t *into);
