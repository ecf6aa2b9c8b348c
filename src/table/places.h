/* Where each row's values belong: on a track at the satellite, on a link at the pierce point. */
#pragma once

#include "index/bins.h"
#include "table/table.h"

typedef struct {
    const column *lat, *lon, *height, *qd_lat, *mlt;
} place_columns;
place_columns place_columns_of(table_shape shape);
CHECKED bool add_place_columns(column_list *list, table_shape shape, failure *why);

/* One element a row. */
typedef struct {
    const double *lat_deg, *lon_deg, *qd_lat_deg, *mlt_h;
} places;
places places_of(const table *t);

/* Each row's cell. Release the result. */
CHECKED uint16_t *cells_of_rows(const table *t, grid_kind g, failure *why);
