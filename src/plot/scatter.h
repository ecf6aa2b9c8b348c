/* Samples as dots on a map; for one GPS satellite also against its elevation. */
#pragma once

#include <pthread.h>

#include "plot/furniture.h"
#include "plot/maps.h"

enum { MAP_VIEWS = 3 };

typedef struct {
    pthread_mutex_t mutex;
    uint8_t *pixels;
} shared_backdrop;

/* What the maps of one table share. A PNG's backdrop is drawn when it is first needed. */
typedef struct {
    qd_lines lines;
    layer_stock stock;
    shared_backdrop plain[MAP_VIEWS], with_panel[MAP_VIEWS]; /* by map_kind */
} atlas;

void atlas_start(atlas *a, const magnetic_day *model, double height_km);
void atlas_free(atlas *a);

typedef struct {
    map_kind view;
    const table *t;
    const double *values;
    series rows;
    bool of_one_prn; /* adds the elevation panel */
    const scale *scale;
    const char *title;
    credit source;
} scatter_figure;

CHECKED bool draw_scatter_figure(const scatter_figure *f, atlas *a, const figure_style *style,
                                 const char *name, failure *why);
