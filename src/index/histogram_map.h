/* A histogram for each cell of a grid. Memory is taken only near cells that are used, so a grid may
 * have an axis of every date. Start from {0}. */
#pragma once

#include "index/histogram.h"

typedef struct {
    histogram **blocks; /* of neighbouring cells; NULL where none is used */
    size_t block_count;
} histogram_map;

void histogram_map_free(histogram_map *map);

/* Adds an empty one if need be. It never moves. */
CHECKED histogram *histogram_of_cell(histogram_map *map, uint32_t cell, failure *why);
/* The first with values from *cell on, which it moves there. NULL if there is none:
 *     for (uint32_t cell = 0; (h = next_histogram(map, &cell)); cell++) */
const histogram *next_histogram(const histogram_map *map, uint32_t *cell);

CHECKED bool histogram_map_merge(histogram_map *into, const histogram_map *from, failure *why);
