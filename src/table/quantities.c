#include "table/quantities.h"

const char *const QUANTITY_NAMES[QUANTITY_COUNT + 1] = {"RODI", "ROTEI", "ROTI", "Ne", "Te", "TEC"};

column_id column_of(quantity q, tec_kind tec) {
    static const column_id FIXED[] = {COLUMN_RODI, COLUMN_ROTEI, COLUMN_ROTI, COLUMN_NE, COLUMN_TE};
    return q == QUANTITY_TEC ? COLUMN_ABS_STEC + tec : FIXED[q];
}

places places_of(const table *t) {
    double *const *v = t->values;
    if (t->kind == PRODUCT_LP)
        return (places){v[COLUMN_LAT], v[COLUMN_LON], v[COLUMN_QD_LAT], v[COLUMN_MLT]};
    return (places){v[COLUMN_IPP_LAT], v[COLUMN_IPP_LON], v[COLUMN_IPP_QD_LAT], v[COLUMN_IPP_MLT]};
}

void keep_only_quantities(table *t) {
    bool keep[COLUMN_COUNT] = {
        [COLUMN_ELEVATION] = true,  [COLUMN_IPP_LAT] = true,    [COLUMN_IPP_LON] = true,
        [COLUMN_IPP_HEIGHT] = true, [COLUMN_IPP_QD_LAT] = true, [COLUMN_IPP_MLT] = true};
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        keep[column_of(q, t->tec)] = true;
    for (column_id id = COLUMN_NE; id < COLUMN_COUNT; id++)
        if (!keep[id])
            release_at(&t->values[id]);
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

void bin_set_free(bin_set *set) {
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        release_at(&set->of[q]);
}
