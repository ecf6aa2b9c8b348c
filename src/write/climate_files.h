/* A finished climatology as tables. */
#pragma once

#include "climate/climate.h"
#include "table/bin_set.h"

/* The statistics of every histogram. Free it with climate_bins_free. */
typedef struct {
    bin_set of[MOST_GROUPS][GRID_COUNT];
} climate_bins;
CHECKED bool describe_climate(const climate *c, climate_bins *bins, failure *why);
void climate_bins_free(climate_bins *bins);

/* bins.csv, bins_geographic.csv, days.csv, climatology.json and climatology.nc */
CHECKED bool write_climate_files(const climate *c, const climate_bins *bins, const char *folder,
                                 failure *why);
