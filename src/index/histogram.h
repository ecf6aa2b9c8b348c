/* The distribution of one bin's values over any number of days, in bounded memory. It holds only
 * whole numbers, so merging gives the same bits in any order. Start from {0}.
 *
 * Each octave has 64 buckets, so a bucket's middle is within 0.8 % of any value in it. Counts are
 * kept in base 256, a byte a bucket, with a further page for each higher digit that is needed. */
#pragma once

#include "base/buffer.h"
#include "base/memory.h"
#include "index/bins.h"

enum { BUCKETS_PER_OCTAVE = 64 };

typedef struct {
    int8_t octave; /* rises with the value; 0 holds what is too near zero to tell */
    uint8_t digit;
    uint8_t count[BUCKETS_PER_OCTAVE];
} histogram_page;

__extension__ typedef __int128 wide_int;

typedef struct {
    wide_int sum; /* in units of 2^-40 */
    uint64_t count, above;
    LIST(histogram_page) pages; /* by octave, then digit */
    size_t last_page;           /* where the next search starts */
} histogram;

/* Asks the processor for the page that is likeliest to be needed next. */
static inline void histogram_prefetch(const histogram *h) {
    if (h->pages.count) {
        __builtin_prefetch(&h->pages.items[h->last_page]);
        __builtin_prefetch(&h->pages.items[h->last_page].count[BUCKETS_PER_OCTAVE - 1]);
    }
}

/* Skips NaN. `above` counts the values over `threshold`. */
CHECKED bool histogram_add(histogram *h, const double *values, size_t count, double threshold,
                           failure *why);
CHECKED bool histogram_merge(histogram *into, const histogram *from, failure *why);
bin histogram_describe(const histogram *h);
/* For one of whole numbers. Below 128 their quantiles are exact. */
bin histogram_describe_whole(const histogram *h);
void histogram_free(histogram *h);

/* A form for files, the same on every machine. Loading advances `in`. */
void histogram_save(const histogram *h, buffer *out);
CHECKED bool histogram_load(histogram *h, bytes *in, failure *why);
