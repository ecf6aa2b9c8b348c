/* Ticks at round times. */
#pragma once

#include "plot/scale.h"

typedef struct {
    int64_t from_us, to_us;
} period;

static inline double share_of_period(period p, int64_t unix_us) {
    return (double)(unix_us - p.from_us) / (double)(p.to_us - p.from_us);
}

/* "06:30" or "06:30:15", for a period within that day. */
void clock_ticks(int day, period p, int most_labels, ticks *out);
/* "12:00" and "17 Mar", "Mar" and "2015", or years alone, for whole days. */
void date_ticks(period p, int most_labels, ticks *out);
