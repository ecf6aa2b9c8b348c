/* A time axis with its long empty parts cut out: stretches side by side, on one scale. */
#pragma once

#include "plot/trace.h"

enum { MOST_STRETCHES = 7 };

typedef struct {
    size_t count;
    period of[MOST_STRETCHES];
} stretches;

/* Those of `whole`, which lies in that day, in which any of the traces has values. */
stretches find_stretches(int day, period whole, const trace *traces, size_t count);
/* The part of `area` that stretch i gets, with its time axis. */
axes frame_of_stretch(int day, const stretches *all, size_t i, box area);
