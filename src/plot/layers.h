/* The pixels of a PNG, as three layers of a byte each: grey `ink`, the `levels` of the data, and
 * where the ink has `covered` the data. "Highest on top" is then a maximum, and the merged layers
 * are already a palette image.
 *
 * Most of a day's maps share all but their dots and a few lines of text. What they share is drawn
 * once and kept as a backdrop. Each map is drawn on empty layers, and merged with the backdrop row
 * by row as it is compressed. Only the rows that it touched are then wiped for the next map. */
#pragma once

#include <pthread.h>

#include "base/failure.h"
#include "plot/scale.h"

/* A palette starts with the greys, from white to black, and goes on with level 1. */
enum { GREYS = 256 - LEVELS };

/* Empty layers, waiting to be used again. */
typedef struct {
    pthread_mutex_t mutex;
    size_t count;
    struct {
        uint8_t *block;
        size_t size;
    } spare[8];
} layer_stock;

void layer_stock_start(layer_stock *stock);
void layer_stock_free(layer_stock *stock);

typedef struct {
    size_t columns, rows;
    uint8_t *levels, *ink, *covered;
    bool *has_levels, *has_ink; /* by row; without a stock, all true */
    const uint8_t *backdrop;    /* NULL, or from layers_flatten at the same size */
    layer_stock *stock;         /* may be NULL */
    size_t block_size;
} layers;

CHECKED bool layers_open(layers *l, size_t columns, size_t rows, layer_stock *stock, failure *why);
void layers_free(layers *l);
/* Sets has_levels or has_ink for the rows from `top` to `bottom`, as far as there are any. */
void layers_note_rows(const layers *l, bool *has, double top, double bottom);

/* The ink as a backdrop. Release the result. */
CHECKED uint8_t *layers_flatten(const layers *l, failure *why);
/* One row, as indexes into the palette. Layers from a stock are left empty there. */
void layers_take_row(layers *l, size_t y, uint8_t *out);
