#include "index/bins.h"

#include "base/memory.h"
#include "base/vector_math.h"
#include "index/quantile.h"

const grid GRIDS[GRID_COUNT] = {[GRID_MAGNETIC] = {96, 0, 0.25}, [GRID_GEOGRAPHIC] = {72, -180, 5}};

VECTORISED static void cells_of(grid g, const double *lat_deg, const double *across, size_t count,
                                uint16_t *restrict cell) {
    for (size_t i = 0; i < count; i++) {
        bool placed = (fabs(lat_deg[i]) <= 90) & (fabs(across[i]) <= 720);
        double row = (lat_deg[i] + 90) / ROW_HEIGHT_DEG;
        double column = wrap((across[i] - g.first_edge) / g.column_width, g.columns);
        row = row < GRID_ROWS - 1 ? row : GRID_ROWS - 1;
        int whole_row = (int)(placed ? row : 0);
        cell[i] = (uint16_t)(whole_row * g.columns + (int)(placed ? column : NO_CELL));
    }
}

void find_cells(grid_kind g, const double *lat_deg, const double *across, size_t count,
                uint16_t *cell) {
    cells_of(GRIDS[g], lat_deg, across, count, cell);
}

/* The mean of the values within one robust standard deviation, 1.4826 MAD, of the median. */
static double titipy_mean(const double *values, size_t count, double median, double *scratch) {
    for (size_t i = 0; i < count; i++)
        scratch[i] = fabs(values[i] - median);
    double reach = 1.4826 * find_median(scratch, count), sum = 0, kept = 0;
    for (size_t i = 0; i < count; i++)
        if (fabs(values[i] - median) <= reach) {
            sum += values[i];
            kept++;
        }
    return sum / kept;
}

static bin describe(double *values, size_t count, double *scratch) {
    double sum = 0, q[3];
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    find_quantiles(values, count, (const double[]){0.25, 0.5, 0.75}, 3, q);
    double clipped = scratch ? titipy_mean(values, count, q[1], scratch) : NAN;
    return (bin){.count = count,
                 .median = q[1],
                 .mean = sum / (double)count,
                 .p25 = q[0],
                 .p75 = q[2],
                 .titipy_mean = clipped,
                 .share_above = NAN};
}

bool fill_bins(const uint16_t *cell, const double *value, size_t count, bool with_titipy_mean,
               bin *bins, failure *why) {
    OWNED size_t *next = allocate_zeroed(MOST_CELLS + 1, sizeof *next, why);
    OWNED double *sorted = allocate(count, (with_titipy_mean ? 2 : 1) * sizeof *sorted, why);
    if (!next || !sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        if (cell[i] != NO_CELL && !isnan(value[i]))
            next[cell[i] + 1]++;
    for (size_t c = 0; c < MOST_CELLS; c++)
        next[c + 1] += next[c];
    for (size_t i = 0; i < count; i++)
        if (cell[i] != NO_CELL && !isnan(value[i]))
            sorted[next[cell[i]]++] = value[i];
    for (size_t c = 0, first = 0; c < MOST_CELLS; first = next[c++])
        bins[c] = next[c] == first ? (bin){0}
                                   : describe(sorted + first, next[c] - first,
                                              with_titipy_mean ? sorted + count : NULL);
    return true;
}
