/* One column of a table against time, in a panel. Every peak is kept, and gaps are left open. */
#pragma once

#include "plot/furniture.h"
#include "plot/time_axis.h"
#include "table/table.h"

typedef struct {
    const table *t;
    const double *values;
    bool by_epoch; /* it is one series over the table's epochs; else the values are by row */
    scale scale;
} trace;

/* From its first value in that period to its last; it ends before it starts if there is none.
 * Fits the ends of the trace's scale to those values. */
period fit_trace(trace *tr, period within);
/* `frame` has its area and its ticks. */
void draw_trace(canvas *c, const axes *frame, period shown, const trace *tr);
