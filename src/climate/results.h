/* A climatology as it is written and drawn: the statistics of every bin, and the totals. */
#pragma once

#include "base/parallel.h"
#include "climate/climate.h"

typedef struct {
    subject of; /* its column is never COLUMN_TEC, but the kind that it stands for */
    double threshold;
    /* By the cells of each grid's window, and never fewer than MOST_CELLS. */
    bin *bins[MOST_GRIDS][MOST_GROUPS];
} subject_bins;

typedef struct {
    const climate *state;
    climate_days days;
    bool simulated;
    json_t *notices;
    buffer scope;    /* "Swarm A, 2015-01-01 to 2015-12-31, 365 satellite-days, Kp 0-3" */
    buffer products; /* "LP 0701, TEC 0502, window 10 s" */
    label credits;   /* of the satellites, then of the drivers */
    grid_window windows[MOST_GRIDS];
    size_t subject_count;
    subject_bins *subjects;
} climate_results;

/* The ledger must be sorted. */
CHECKED bool describe_climate(const climate *c, team *workers, climate_results *out, failure *why);
void climate_results_free(climate_results *r);

/* Over all bins of a group: the count, the mean and the share above the threshold. */
bin total_of_group(const climate_results *r, const subject_bins *s, size_t group);
bool has_samples(const climate_results *r, const subject_bins *s);
