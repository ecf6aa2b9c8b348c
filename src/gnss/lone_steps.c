#include "gnss/lone_steps.h"

#include <math.h>

#include "index/quantile.h"

bool stands_alone(double rate, double *neighbours, size_t count, double least_ratio) {
    if (count < LONE_STEP_FEWEST_NEIGHBOURS)
        return false;
    double median = find_median(neighbours, count);
    /* On an exact ramp the rates differ by their rounding alone. */
    double farthest = 1e-6 * fabs(median);
    for (size_t i = 0; i < count; i++)
        farthest = MAX(farthest, fabs(neighbours[i] - median));
    return fabs(rate - median) > least_ratio * farthest;
}
