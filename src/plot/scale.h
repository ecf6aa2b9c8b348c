/* From values to colours, or to places along an axis. */
#pragma once

#include "plot/style.h"

/* A PNG's palette holds these colours and 32 greys. Level 0 means no data. */
enum { LEVELS = 224 };

typedef struct {
    double low, high; /* powers of ten if it is logarithmic */
    bool logarithmic;
    char label[80];
} scale;

/* The chosen or the column's scale. Without either it is fitted to `sample`, which may hold NaN. */
CHECKED bool scale_of_quantity(const quantity *q, const figure_style *style, const double *sample,
                               size_t count, scale *s, failure *why);
void label_scale(scale *s, const column *c);

/* Widens the ends to round numbers. */
void round_scale(scale *s, int most_ticks);

/* 0 at the low end, 1 at the high end. */
double scale_share(const scale *s, double value);

typedef struct {
    bool below, above;
} overflow;
/* Values beyond an end take that end's colour, and are noted in `beyond`. */
uint8_t level_of(const scale *s, double value, overflow *beyond);
const uint8_t *colour_of_level(colormap map, int level);

typedef struct {
    double share;
    char label[32]; /* empty for a minor tick */
} tick;

typedef struct {
    size_t count;
    tick at[256];
} ticks;

void add_tick(ticks *all, double share, const char *format, ...) PRINTF(3, 4);
void add_minor_tick(ticks *all, double share);
void scale_ticks(const scale *s, int most_labels, ticks *out);
