#include "options/option_parsers.h"

static const char *const HEMISPHERES[] = {"north", "south", NULL};

static bool parse_from(const option *o, const char *value, void *target, failure *why) {
    figure_style *style = target;
    style->from_is_chosen = true;
    return parse_time_of_day(o, value, &style->from_us, why);
}

static bool parse_to(const option *o, const char *value, void *target, failure *why) {
    figure_style *style = target;
    style->to_is_chosen = true;
    return parse_time_of_day(o, value, &style->to_us, why);
}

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
    {"from", "HH:MM", "where the time-series figure starts (with the data)",
     "Figures", FOR_RUN, parse_from, AT(figures)},
    {"to", "HH:MM", "where it ends (with the data)",
     "Figures", FOR_RUN, parse_to, AT(figures)},
    {"output", "FILE", "the figure, ending in .png, .svg or .pdf; also -o",
     "Figures", FOR_PANEL | FOR_TIMELINE, parse_text, AT(figures.file)},
    {"hemisphere", "north|south", "the pole that it shows",
     "Panel", FOR_PANEL, parse_choice, AT(figures.hemisphere), .choices = HEMISPHERES},
    {0},
};
/* clang-format on */
