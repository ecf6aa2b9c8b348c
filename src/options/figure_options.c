#include "options/option_parsers.h"

static const char *const HEMISPHERES[] = {"north", "south", NULL};

/* clang-format off */
const option FIGURE_OPTIONS[] = {
    {"figures", "all|summary|none", "summary leaves out single GPS satellites",
     "Figures", COMPUTING | FOR_MERGE, parse_choice, AT(figures.which), .choices = FIGURE_CHOICE_NAMES},
    {"figure-format", "png|svg|pdf", "the figures' file type",
     "Figures", DRAWING, parse_choice, AT(figures.format), .choices = FIGURE_FORMAT_NAMES},
    {"colormap", "viridis|turbo|jet", "the figures' colours",
     "Figures", DRAWING, parse_choice, AT(figures.colours), .choices = COLORMAP_NAMES},
    {"range", "NAME=LOW..HIGH", "a colour scale, in powers of ten if it is logarithmic",
     "Figures", DRAWING, parse_scales, AT(figures.ranges), .adds_up = true},
    {"from", "HH:MM", "where the time-series figure starts (00:00)",
     "Figures", FOR_RUN, parse_time_of_day, AT(figures.from_us)},
    {"to", "HH:MM", "where it ends (24:00)",
     "Figures", FOR_RUN, parse_time_of_day, AT(figures.to_us)},
    {"output", "FILE", "the figure, ending in .png, .svg or .pdf; also -o",
     "Panel", FOR_PANEL, parse_text, AT(figures.file)},
    {"hemisphere", "north|south", "the pole that it shows",
     "Panel", FOR_PANEL, parse_choice, AT(figures.hemisphere), .choices = HEMISPHERES},
    {0},
};
/* clang-format on */
