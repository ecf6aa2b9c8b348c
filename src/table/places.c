#include "table/places.h"

place_columns place_columns_of(table_shape shape) {
    if (shape == SHAPE_TRACK)
        return (place_columns){&COLUMN_LAT, &COLUMN_LON, &COLUMN_HEIGHT, &COLUMN_QD_LAT,
                               &COLUMN_MLT};
    return (place_columns){&COLUMN_IPP_LAT, &COLUMN_IPP_LON, &COLUMN_IPP_HEIGHT, &COLUMN_IPP_QD_LAT,
                           &COLUMN_IPP_MLT};
}

bool add_place_columns(column_list *list, table_shape shape, failure *why) {
    place_columns at = place_columns_of(shape);
    return column_list_add_all(list, COLUMNS(at.lat, at.lon, at.height, at.qd_lat, at.mlt), why);
}

places places_of(const table *t) {
    place_columns at = place_columns_of(t->shape);
    return (places){table_values(t, at.lat), table_values(t, at.lon), table_values(t, at.qd_lat),
                    table_values(t, at.mlt)};
}

uint16_t *cells_of_rows(const table *t, grid_kind g, failure *why) {
    places at = places_of(t);
    uint16_t *cell = allocate(t->rows, sizeof *cell, why);
    if (cell && g == GRID_MAGNETIC)
        find_cells(g, at.qd_lat_deg, at.mlt_h, t->rows, cell);
    else if (cell)
        find_cells(g, at.lat_deg, at.lon_deg, t->rows, cell);
    return cell;
}
