/* A climatology as netCDF. The two usual grids share a file; each chosen grid has its own. */
#pragma once

#include "climate/results.h"

/* Whether a file starts with that grid. */
static inline bool grid_has_netcdf(size_t g) { return g == GRID_MAGNETIC || g >= GRID_COUNT; }
/* "climatology.nc", "climatology_lon_month.nc" */
label name_of_netcdf_file(const climate *c, size_t g);
CHECKED bool write_climate_netcdf(const climate_results *r, size_t g, const char *folder,
                                  failure *why);
