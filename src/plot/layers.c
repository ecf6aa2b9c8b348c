#include "plot/layers.h"

#include <string.h>

#include "base/memory.h"
#include "formats/deflate/rows.h"

/* A backdrop's pixel is a grey, with this added where it covers the data. */
enum { COVERS = 0x80 };

void layer_stock_start(layer_stock *stock) {
    *stock = (layer_stock){.mutex = PTHREAD_MUTEX_INITIALIZER};
}

void layer_stock_free(layer_stock *stock) {
    while (stock->count)
        release(stock->spare[--stock->count].block);
}

/* Leaves the layers without a block if the stock has none that is large enough. */
static void take_from_stock(layers *l) {
    layer_stock *stock = l->stock;
    pthread_mutex_lock(&stock->mutex);
    if (stock->count) {
        stock->count--;
        if (stock->spare[stock->count].size >= l->block_size) {
            l->levels = stock->spare[stock->count].block;
            l->block_size = stock->spare[stock->count].size;
        } else {
            release(stock->spare[stock->count].block);
        }
    }
    pthread_mutex_unlock(&stock->mutex);
}

static bool return_to_stock(const layers *l) {
    layer_stock *stock = l->stock;
    pthread_mutex_lock(&stock->mutex);
    bool has_room = stock->count < COUNT_OF(stock->spare);
    if (has_room) {
        stock->spare[stock->count].block = l->levels;
        stock->spare[stock->count++].size = l->block_size;
    }
    pthread_mutex_unlock(&stock->mutex);
    return has_room;
}

bool layers_open(layers *l, size_t columns, size_t rows, layer_stock *stock, failure *why) {
    size_t pixels = columns * rows;
    *l = (layers){columns, rows, .stock = stock, .block_size = 3 * pixels + 2 * rows};
    if (stock)
        take_from_stock(l);
    /* Over a backdrop, little ink is ever touched. */
    if (!l->levels)
        l->levels = (stock ? allocate_sparse : allocate_zeroed)(l->block_size, 1, why);
    if (!l->levels)
        return false;
    l->ink = l->levels + pixels;
    l->covered = l->ink + pixels;
    l->has_levels = (bool *)(l->covered + pixels);
    l->has_ink = l->has_levels + rows;
    if (!stock)
        memset(l->has_levels, true, 2 * rows);
    return true;
}

static void wipe_row(layers *l, size_t y) {
    if (l->has_levels[y])
        memset(l->levels + y * l->columns, 0, l->columns);
    if (l->has_ink[y]) {
        memset(l->ink + y * l->columns, 0, l->columns);
        memset(l->covered + y * l->columns, 0, l->columns);
    }
    l->has_levels[y] = l->has_ink[y] = false;
}

void layers_free(layers *l) {
    bool is_kept = l->levels && l->stock;
    for (size_t y = 0; is_kept && y < l->rows; y++)
        wipe_row(l, y);
    if (!is_kept || !return_to_stock(l))
        release(l->levels);
    *l = (layers){0};
}

void layers_note_rows(const layers *l, bool *has, double top, double bottom) {
    double first = CLAMP(top - 1, 0, (double)l->rows), end = CLAMP(bottom + 2, 0, (double)l->rows);
    if (end > first)
        memset(has + (size_t)first, true, (size_t)end - (size_t)first);
}

INLINE uint8_t flatten(uint8_t ink, uint8_t covered) {
    return (uint8_t)(ink / (256 / GREYS) | (covered ? COVERS : 0));
}

INLINE uint8_t index_of(uint8_t flat, uint8_t level) {
    uint8_t grey = flat & (COVERS - 1), colour = (uint8_t)(level + GREYS - 1);
    return ((level != 0) & (flat < COVERS)) ? colour : grey;
}

VECTORISED static void flatten_all(const uint8_t *ink, const uint8_t *covered, size_t count,
                                   uint8_t *restrict out) {
    for (size_t i = 0; i < count; i++)
        out[i] = flatten(ink[i], covered[i]);
}

/* Ink that covers hides the backdrop; elsewhere the darker one shows. */
VECTORISED static void put_behind(const uint8_t *backdrop, size_t count, uint8_t *restrict flat) {
    for (size_t i = 0; i < count; i++) {
        uint8_t behind = backdrop[i], darker = (uint8_t)((behind & COVERS) | flat[i]);
        flat[i] = flat[i] >= COVERS ? flat[i] : MAX(behind, darker);
    }
}

/* `out` may be `flat`. */
VECTORISED static void add_levels(const uint8_t *flat, const uint8_t *levels, size_t count,
                                  uint8_t *out) {
    for (size_t i = 0; i < count; i++)
        out[i] = index_of(flat[i], levels[i]);
}

uint8_t *layers_flatten(const layers *l, failure *why) {
    uint8_t *flat = allocate(l->rows, l->columns, why);
    if (flat)
        flatten_all(l->ink, l->covered, l->rows * l->columns, flat);
    return flat;
}

void layers_take_row(layers *l, size_t y, uint8_t *out) {
    size_t start = y * l->columns;
    const uint8_t *flat = out;
    if (l->backdrop && !l->has_ink[y]) {
        flat = l->backdrop + start;
    } else {
        flatten_all(l->ink + start, l->covered + start, l->columns, out);
        if (l->backdrop)
            put_behind(l->backdrop + start, l->columns, out);
    }
    /* A row without levels need not be fetched from memory: any empty row will do. */
    static uint8_t NO_LEVELS[LONGEST_ROW];
    add_levels(flat, l->has_levels[y] ? l->levels + start : NO_LEVELS, l->columns, out);
    if (l->stock) /* while it is still in the processor's cache */
        wipe_row(l, y);
}
