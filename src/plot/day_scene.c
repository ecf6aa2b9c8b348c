#include "plot/day_scene.h"

#include <math.h>

bool has_values(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            return true;
    return false;
}

size_t place_in_time_series(const quantity_list *all, const quantity *q) {
    for (size_t i = 0; i < all->count; i++) {
        const quantity *index = &all->items[i];
        bool is_source =
            index->column->index_of == q->column ||
            (index->column->index_of == &COLUMN_TEC && q->column->role == ROLE_MEASURED);
        if (index->product == q->product && is_source)
            return 2 * i;
    }
    return 2 * (size_t)(q - all->items) + 1;
}
