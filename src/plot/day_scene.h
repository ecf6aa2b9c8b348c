/* What the figures of one satellite-day are drawn from. */
#pragma once

#include "derive/quantities.h"
#include "derive/steps.h"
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
    static const column *const OF_LINKS[] = {
        &COLUMN_ELEVATION, &COLUMN_LAT, &COLUMN_LON, &COLUMN_QD_LAT, &COLUMN_MLT, &COLUMN_LT, NULL};
    static const column *const OF_TRACK[] = {&COLUMN_LT, NULL};
    return shape == SHAPE_LINKS ? OF_LINKS : OF_TRACK;
}

/* Whether a line joins samples at those times. */
static inline bool follows_on(const table *t, int64_t earlier_us, int64_t later_us) {
    return are_consecutive(later_us - earlier_us, cadence_at(t, earlier_us));
}

bool has_values(const double *values, size_t count);

/* Orders the panels: each index comes under what it is worked out from. Below 2 * all->count. */
size_t place_in_time_series(const quantity_list *all, const quantity *q);

/* The scene must have it. */
static inline scene_product product_in_scene(const day_scene *scene, const product *kind) {
    const scene_product *p = scene->products;
    while (p->t->product != kind)
        p++;
    return *p;
}

/* The first table that has rows. */
static inline const table *leading_table(const day_scene *scene) {
    const scene_product *p = scene->products;
    while (!p->t->rows)
        p++;
    return p->t;
}
