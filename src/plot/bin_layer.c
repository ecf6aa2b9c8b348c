#include "plot/bin_layer.h"

#include <math.h>

double shown_value(const bin_layer *layer, size_t cell) {
    const bin *b = layer->bins ? &layer->bins[cell] : NULL;
    if (!b || !b->count || b->count < layer->fewest)
        return NAN;
    if (layer->statistic == SHOW_COUNT)
        return (double)b->count;
    if (layer->statistic == SHOW_SHARE)
        return 100 * b->share_above;
    return isnan(b->titipy_mean) ? b->median : b->titipy_mean;
}

const char *name_of_statistic(const bin_layer *layer) {
    if (layer->statistic != SHOW_MEDIAN)
        return layer->statistic == SHOW_COUNT ? "Samples" : "Share of samples";
    for (int cell = 0; layer->bins && cell < MOST_CELLS; cell++)
        if (layer->bins[cell].count && !isnan(layer->bins[cell].titipy_mean))
            return "TITIPy's clipped mean";
    return "Median";
}
