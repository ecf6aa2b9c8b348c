/* The coefficients of the International Geomagnetic Reference Field (Alken et al. 2021). */
#pragma once

#include "base/buffer.h"

enum { IGRF_DEGREE = 13, IGRF_MOST_EPOCHS = 64, IGRF_SPARE_YEARS = 5 };
#define IGRF_RADIUS_KM 6371.2

/* Schmidt semi-normalised, in nT, by degree and order. */
typedef struct {
    double g[IGRF_DEGREE + 1][IGRF_DEGREE + 1], h[IGRF_DEGREE + 1][IGRF_DEGREE + 1];
} gauss_coefficients;

typedef struct {
    size_t epoch_count;
    double year[IGRF_MOST_EPOCHS];
    gauss_coefficients at[IGRF_MOST_EPOCHS];
    uint32_t checksum; /* of the text that it came from */
    bool built_in;
} igrf_table;

/* Reads IAGA's coefficient table or an .shc file; NULL gives the built-in IGRF-14. Release it. */
CHECKED igrf_table *igrf_load(const char *name, failure *why);
/* Cuts up `text`. `table` must start zeroed. */
CHECKED bool igrf_parse(char *text, igrf_table *table, failure *why);

static inline double igrf_last_year(const igrf_table *t) { return t->year[t->epoch_count - 1]; }
#define IGRF_EXTRAPOLATED                                                                          \
    "the IGRF table ends at %.0f, so magnetic coordinates are extrapolated; see --igrf"
/* Linear in time, g(t) = g(T) + (t - T) dg/dt from the epoch T before, up to IGRF_SPARE_YEARS past
 * the table's end. */
CHECKED bool igrf_at(const igrf_table *table, double year, gauss_coefficients *out, failure *why);
