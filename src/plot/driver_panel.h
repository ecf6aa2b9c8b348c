/* A geomagnetic index or the solar wind against time. */
#pragma once

#include "plot/furniture.h"
#include "plot/time_axis.h"

/* Each value holds for one step, the first from the start of the period. NaN leaves a gap. */
typedef struct {
    const char *label, *unit;
    const double *values;
    size_t count;
    int64_t step_us;
    range fixed; /* both 0: the axis is fitted to the values, and includes zero */
} driver_trace;

/* `frame` has its area and its time axis. */
void draw_driver_panel(canvas *c, axes frame, period days, const driver_trace *d);
