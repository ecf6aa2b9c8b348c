/* Values gathered on a grid of latitude by time or longitude. Lower edges are included. */
#pragma once

#include "base/failure.h"

typedef enum { GRID_MAGNETIC, GRID_GEOGRAPHIC, GRID_COUNT } grid_kind;

typedef struct {
    int columns;
    double first_edge, column_width; /* hours of MLT, or degrees of longitude */
} grid;

enum { GRID_ROWS = 90, ROW_HEIGHT_DEG = 2, MOST_CELLS = GRID_ROWS * 96, NO_CELL = UINT16_MAX };
extern const grid GRIDS[GRID_COUNT];

static inline int grid_cells(grid_kind g) { return GRID_ROWS * GRIDS[g].columns; }
static inline int cell_lat_low_deg(grid_kind g, int cell) {
    return -90 + ROW_HEIGHT_DEG * (cell / GRIDS[g].columns);
}
static inline double cell_column_low(grid_kind g, int cell) {
    return GRIDS[g].first_edge + GRIDS[g].column_width * (cell % GRIDS[g].columns);
}

/* NO_CELL where a coordinate is missing. */
void find_cells(grid_kind g, const double *lat_deg, const double *across, size_t count,
                uint16_t *cell);

typedef struct {
    uint64_t count;
    double median, mean, p25, p75;
    double titipy_mean; /* of the values within 1.4826 MAD of the median; NaN unless asked for */
    double share_above; /* only in a climatology */
} bin;

/* Fills MOST_CELLS bins. Missing values do not count. */
CHECKED bool fill_bins(const uint16_t *cell, const double *value, size_t count,
                       bool with_titipy_mean, bin *bins, failure *why);
