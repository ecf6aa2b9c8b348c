#include "index/link_median.h"

#include <math.h>

#include "base/memory.h"

void count_high_links(link_rows links, double lowest_deg, double *count) {
    for (size_t epoch = 0; epoch < links.epochs; epoch++)
        count[epoch] = 0;
    for (size_t row = 0; row < links.rows; row++)
        if (links.elevation_deg[row] > lowest_deg)
            count[links.epoch_of_row[row]]++;
}

static bool takes_part(link_rows links, double lowest_deg, const double *value, size_t row) {
    return links.elevation_deg[row] > lowest_deg && !isnan(value[row]);
}

/* An epoch has so few links that nothing is faster. */
static void insert_in_order(double *sorted, size_t count, double value) {
    for (; count > 0 && sorted[count - 1] > value; count--)
        sorted[count] = sorted[count - 1];
    sorted[count] = value;
}

/* Where an epoch's values lie among those of all epochs. */
typedef struct {
    size_t first, count;
} share;

bool median_of_high_links(link_rows links, double lowest_deg, const double *value, double *median,
                          failure *why) {
    OWNED share *of_epoch = allocate_zeroed(links.epochs + 1, sizeof *of_epoch, why);
    OWNED double *sorted = allocate(links.rows, sizeof *sorted, why);
    if (!of_epoch || !sorted)
        return false;
    for (size_t row = 0; row < links.rows; row++)
        if (takes_part(links, lowest_deg, value, row))
            of_epoch[links.epoch_of_row[row] + 1].first++;
    for (size_t epoch = 1; epoch < links.epochs; epoch++)
        of_epoch[epoch].first += of_epoch[epoch - 1].first;
    for (size_t row = 0; row < links.rows; row++)
        if (takes_part(links, lowest_deg, value, row)) {
            share *s = &of_epoch[links.epoch_of_row[row]];
            insert_in_order(sorted + s->first, s->count++, value[row]);
        }
    for (size_t epoch = 0; epoch < links.epochs; epoch++) {
        const double *own = sorted + of_epoch[epoch].first;
        size_t count = of_epoch[epoch].count;
        median[epoch] = count ? (own[(count - 1) / 2] + own[count / 2]) / 2 : NAN;
    }
    return true;
}
