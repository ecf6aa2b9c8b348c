/* What the figures of one satellite-day are drawn from. */
#pragma once

#include "derive/quantities.h"
#include "geo/magnetic.h"
#include "missions/labels.h"
#include "table/bin_set.h"

typedef struct {
    const table *t;          /* without rows where the product is absent */
    const char *description; /* for the footers */
} scene_product;

typedef struct {
    satellite_day id;
    const scene_product *products; /* at least one has rows */
    size_t product_count;
    const quantity_list *quantities; /* of those products */
    const bin_set *bins;
    const magnetic_day *model;
} day_scene;

/* What a table must store to be drawn, beside its quantities and their places. */
static inline column_array columns_for_figures(table_shape shape) {
    static const column *const OF_LINKS[] = {&COLUMN_ELEVATION, &COLUMN_QD_LAT, NULL};
    return shape == SHAPE_LINKS ? OF_LINKS : NULL;
}

/* The first table that has rows. */
static inline const table *leading_table(const day_scene *scene) {
    const scene_product *p = scene->products;
    while (!p->t->rows)
        p++;
    return p->t;
}
