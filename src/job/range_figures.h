/* The figures of one satellite's range of days, which lie beside the day folders. A figure's name
 * says what it shows, so a later run can tell when it is out of date. */
#pragma once

#include "job/plan.h"

typedef struct {
    const struct range_view *view;
    const satellite *satellite;
    int first_day, last_day;
    figure_format format;
} range_figure;

typedef LIST(range_figure) range_figures;
static inline void range_figures_free(range_figures *list) { release_at(&list->items); }

/* "Panel_Swarm_A_2015_03_16_to_2015_03_19_North_Pole.png" */
label range_figure_name(const range_figure *figure);
bool range_figure_is_wide(const range_figure *figure);

/* For each satellite that has two or more of these days. A figure that fails is reported. */
CHECKED bool draw_range_figures(job *j, const day_request *days, failure *why);
/* Lists the figures in the output folder. Those that show one of these days, and are older than its
 * results, are drawn again, or else left out with a warning. */
CHECKED bool renew_range_figures(job *j, const day_request *days, range_figures *current,
                                 failure *why);
