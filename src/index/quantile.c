#include "index/quantile.h"

#include <math.h>

#include "base/memory.h"

/* Moves what is below the pivot (or not above it) to the front, without a branch to mispredict. */
INLINE size_t partition(double *values, size_t low, size_t high, double pivot, bool or_equal) {
    size_t front = low;
    for (size_t i = low; i < high; i++) {
        double value = values[i];
        values[i] = values[front];
        values[front] = value;
        front += or_equal ? value <= pivot : value < pivot;
    }
    return front;
}

/* Quickselect: puts the right value at `rank`, with nothing larger before it. */
static void place_rank(double *values, size_t low, size_t high, size_t rank) {
    for (uint64_t dice = high; high - low > 1;) {
        double pick[3];
        for (int i = 0; i < 3; i++) {
            dice = dice * 6364136223846793005U + 1442695040888963407U;
            pick[i] = values[low + ((dice >> 32) * (high - low) >> 32)];
        }
        double pivot = CLAMP(pick[2], MIN(pick[0], pick[1]), MAX(pick[0], pick[1]));
        size_t split = partition(values, low, high, pivot, false);
        if (split == low) { /* the pivot is the smallest: set its equals aside */
            split = partition(values, low, high, pivot, true);
            if (rank < split)
                return;
        }
        if (rank < split)
            high = split;
        else
            low = split;
    }
}

void find_quantiles(double *values, size_t count, const double *shares, size_t share_count,
                    double *quantiles) {
    size_t low = 0;
    for (size_t q = 0; q < share_count; q++) {
        double place = shares[q] * (double)(count - 1);
        size_t rank = (size_t)place;
        place_rank(values, low, count, rank);
        low = rank;
        quantiles[q] = values[rank];
        if (place > (double)rank) {
            double next = INFINITY;
            for (size_t i = rank + 1; i < count; i++)
                next = MIN(next, values[i]);
            quantiles[q] += (place - (double)rank) * (next - values[rank]);
        }
    }
}

double find_median(double *values, size_t count) {
    double median = 0;
    find_quantiles(values, count, &(double){0.5}, 1, &median);
    return median;
}

bool column_quantiles(const double *values, size_t count, const double *shares, size_t share_count,
                      double *quantiles, size_t *present, failure *why) {
    OWNED double *copy = allocate(count, sizeof *copy, why);
    if (!copy)
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        copy[kept] = values[i];
        kept += isnan(values[i]) ? 0U : 1U;
    }
    for (size_t q = 0; q < share_count; q++)
        quantiles[q] = NAN;
    if (kept)
        find_quantiles(copy, kept, shares, share_count, quantiles);
    *present = kept;
    return true;
}
