/* The passes of many days and satellites, gathered for a timeline.
 *
 * Each product of a day gives one JSON object, which a day's folder also keeps as passes.json. In
 * it, `crossings` and each member of `quantities` have `decimals` and `cells`. A cell is four whole
 * numbers: seconds into the day, heading, row, and the value in units of its last decimal. */
#pragma once

#include <pthread.h>

#include "missions/labels.h"
#include "plot/timeline.h"

#define PASSES_NAME "passes.json"

/* Of those of the quantities that are the table's. `description` is for the footer. */
CHECKED json_t *describe_passes(const table *t, const quantity_list *quantities,
                                const char *description, failure *why);

typedef struct {
    const satellite *satellite;
    quantity of; /* without a column for the satellite's crossings */
    size_t rank; /* among the quantities of its product */
    cell_list cells;
} pass_series;

typedef struct {
    period days;
    pthread_mutex_t mutex; /* guards all below */
    LIST(pass_series) series;
    LIST(label) descriptions;
    bool simulated;
} pass_set;

void pass_set_start(pass_set *set, int first_day, int last_day);
void pass_set_free(pass_set *set);
/* From any thread, in any order. */
CHECKED bool pass_set_add(pass_set *set, satellite_day id, const json_t *passes, failure *why);
bool pass_set_has_values(const pass_set *set);

/* `page` has its drivers; this fills in the rest. Fails if no pass has a value. */
CHECKED bool draw_pass_set(pass_set *set, timeline page, const figure_style *style,
                           const char *name, failure *why);
