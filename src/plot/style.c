#include "plot/style.h"

const char *const FIGURE_FORMAT_NAMES[] = {"png", "svg", "pdf", NULL};
const char *const COLORMAP_NAMES[] = {"viridis", "turbo", "jet", NULL};
const char *const FIGURE_CHOICE_NAMES[] = {"all", "summary", "none", NULL};

figure_style default_figure_style(void) { return (figure_style){.to_us = US_PER_DAY}; }

void describe_figure_style(const figure_style *style, json_t *into) {
    json_t *ranges = json_object();
    for (size_t i = 0; i < style->ranges.count; i++)
        json_object_set_new(ranges, style->ranges.item[i].name.text,
                            describe_range(style->ranges.item[i].ends));
    json_object_set_new(into, "figures", json_string(FIGURE_CHOICE_NAMES[style->which]));
    json_object_set_new(into, "figure_format", json_string(FIGURE_FORMAT_NAMES[style->format]));
    json_object_set_new(into, "colormap", json_string(COLORMAP_NAMES[style->colours]));
    json_object_set_new(into, "ranges", ranges);
    json_object_set_new(into, "time_series_s",
                        json_pack("[ff]", seconds_of(style->from_us), seconds_of(style->to_us)));
    json_object_set_new(into, "time_series_fitted",
                        json_pack("[bb]", !style->from_is_chosen, !style->to_is_chosen));
}
