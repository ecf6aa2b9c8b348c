/* Land, coasts and borders, from Natural Earth at 1:50 million. */
#pragma once

#include "plot/projection.h"

typedef enum { OUTLINE_LAND, OUTLINE_COAST, OUTLINE_BORDER } outline_kind;

/* Adds them to the pen's path. They are already cut at the date line. */
void add_outlines(canvas *c, const map *m, outline_kind kind);

/* A NaN ends each line. */
typedef struct {
    double *lat_deg, *lon_deg;
    size_t count;
} thinned_lines;
CHECKED bool thin_outlines(outline_kind kind, double detail_deg, thinned_lines *out, failure *why);
void thinned_lines_free(thinned_lines *lines);
