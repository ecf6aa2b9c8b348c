#include "index/histogram_map.h"

#include <string.h>

enum { BLOCK_CELLS = 128 };

void histogram_map_free(histogram_map *map) {
    for (size_t b = 0; b < map->block_count; b++) {
        for (size_t i = 0; map->blocks[b] && i < BLOCK_CELLS; i++)
            histogram_free(&map->blocks[b][i]);
        release(map->blocks[b]);
    }
    release(map->blocks);
    *map = (histogram_map){0};
}

static bool reach_block(histogram_map *map, size_t block, failure *why) {
    size_t count = block + block / 8 + 1;
    histogram **more = reallocate(map->blocks, count, sizeof(histogram *), why);
    if (!more)
        return false;
    memset(more + map->block_count, 0, (count - map->block_count) * sizeof(histogram *));
    *map = (histogram_map){more, count};
    return true;
}

histogram *histogram_of_cell(histogram_map *map, uint32_t cell, failure *why) {
    size_t block = cell / BLOCK_CELLS;
    if (block >= map->block_count && !reach_block(map, block, why))
        return NULL;
    if (!map->blocks[block])
        map->blocks[block] = allocate_zeroed(BLOCK_CELLS, sizeof(histogram), why);
    return map->blocks[block] ? &map->blocks[block][cell % BLOCK_CELLS] : NULL;
}

const histogram *next_histogram(const histogram_map *map, uint32_t *cell) {
    while (*cell / BLOCK_CELLS < map->block_count) {
        const histogram *block = map->blocks[*cell / BLOCK_CELLS];
        if (block && block[*cell % BLOCK_CELLS].count)
            return &block[*cell % BLOCK_CELLS];
        *cell += block ? 1 : BLOCK_CELLS - *cell % BLOCK_CELLS;
    }
    return NULL;
}

bool histogram_map_merge(histogram_map *into, const histogram_map *from, failure *why) {
    const histogram *more = NULL;
    for (uint32_t cell = 0; (more = next_histogram(from, &cell)); cell++) {
        histogram *sum = histogram_of_cell(into, cell, why);
        if (!sum || !histogram_merge(sum, more, why))
            return false;
    }
    return true;
}
