#include "derive/peaks.h"

#include <math.h>

enum {
    SLOT_US = 10000000,
    SLOTS = US_PER_DAY / SLOT_US,
    APART_US = 60000000,
    LONGEST_GAP_US = 15000000
};

static int slot_of(const table *t, int64_t unix_us) {
    return (int)CLAMP((unix_us - t->day * US_PER_DAY) / SLOT_US, 0, SLOTS - 1);
}

static peak widen(const table *t, const double *index, size_t row) {
    const series *s = series_of_row(t, row);
    size_t first = row, last = row;
    while (first > s->first && index[first - 1] >= index[row] / 2 &&
           time_of_row(t, first) - time_of_row(t, first - 1) <= LONGEST_GAP_US)
        first--;
    while (last + 1 < s->first + s->count && index[last + 1] >= index[row] / 2 &&
           time_of_row(t, last + 1) - time_of_row(t, last) <= LONGEST_GAP_US)
        last++;
    return (peak){row, time_of_row(t, first), time_of_row(t, last)};
}

size_t find_peaks(const table *t, const double *index, peak peaks[MOST_PEAKS]) {
    double highest[SLOTS];
    uint32_t row_of[SLOTS] = {0};
    for (int slot = 0; slot < SLOTS; slot++)
        highest[slot] = -INFINITY;
    for (size_t row = 0; row < t->rows; row++) {
        int slot = slot_of(t, time_of_row(t, row));
        if (index[row] > highest[slot]) {
            highest[slot] = index[row];
            row_of[slot] = (uint32_t)row;
        }
    }
    size_t count = 0;
    while (count < MOST_PEAKS) {
        int best = 0;
        for (int slot = 1; slot < SLOTS; slot++)
            best = highest[slot] > highest[best] ? slot : best;
        if (highest[best] == -INFINITY)
            break;
        peak p = peaks[count++] = widen(t, index, row_of[best]);
        for (int slot = slot_of(t, p.start_us - APART_US); slot <= slot_of(t, p.end_us + APART_US);
             slot++)
            highest[slot] = -INFINITY;
    }
    return count;
}
