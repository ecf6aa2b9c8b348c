/* A finished climatology as tables. */
#pragma once

#include "climate/climate.h"

/* The statistics of every histogram. Free it with climate_bins_free. */
typedef struct {
    bin_set of[MOST_GROUPS][GRID_COUNT];
} climate_bins;
CHECKED bool describe_climate(const climate *c, climate_bins *bins, failure *why);
void climate_bins_free(climate_bins *bins);

tec_kind climate_tec_kind(const climate *c);

typedef struct {
    size_t used, missed; /* satellite-days; one that gave only LP or only TEC counts as used */
    char first[16], last[16], satellites[4];
} climate_days;
climate_days count_climate_days(const climate *c);

/* bins.csv, bins_geographic.csv, days.csv, climatology.json and climatology.nc */
CHECKED bool write_climate_files(const climate *c, const climate_bins *bins, const char *folder,
                                 failure *why);

#define DAY_NOT_SELECTED "not selected"
