#include "table/table.h"

#include <math.h>
#include <string.h>

enum { BATCH = 256, PREFETCHED_VALUES = 64, VALUES_A_CACHE_LINE = 8 };

void table_free(table *t) {
    release(t->epoch_us);
    release(t->epoch_of_row);
    release(t->row_by_time);
    release(t->series.items);
    release(t->cuts.items);
    release(t->cadences.items);
    column_list_free(&t->columns);
    column_store_free(&t->stored);
    *t = (table){0};
}

const series *series_of_row(const table *t, size_t row) {
    const series *s = t->series.items;
    while (row >= s->first + s->count)
        s++;
    return s;
}

static size_t length_of(const table *t, const column *c) {
    return (c->of_epoch ? t->epochs : t->rows) * column_width(c);
}

bool table_add(table *t, const column *c, failure *why) {
    return store_column(&t->stored, table_resolve(t, c),
                        allocate(length_of(t, c), sizeof(double), why), why);
}

bool table_add_missing(table *t, const column *c, failure *why) {
    if (!table_add(t, c, why))
        return false;
    double *values = table_values(t, c);
    for (size_t i = 0, length = length_of(t, c); i < length; i++)
        values[i] = NAN;
    return true;
}

static bool is_needed(const table *t, const column *stored, const column_list *needed) {
    for (size_t i = 0; i < needed->count; i++)
        if (table_resolve(t, needed->items[i]) == stored || needed->items[i]->base == stored)
            return true;
    return false;
}

void table_keep_only(table *t, const column_list *needed) {
    for (size_t i = t->stored.count; i--;)
        if (!is_needed(t, t->stored.items[i].of, needed))
            release(take_column(&t->stored, t->stored.items[i].of));
}

static void read_batch(const table *t, const column *c, row_order order, size_t first, size_t count,
                       double *out) {
    const column *source = c->base ? c->base : c;
    const double *stored = column_is_view(source) ? NULL : table_values(t, source);
    size_t width = column_width(source), row[BATCH], epoch[BATCH];
    for (size_t i = 0; i < count; i++)
        row[i] = order == ROWS_BY_TIME ? row_at_time(t, first + i) : first + i;
    for (size_t i = 0; (source->of_epoch || c->view) && i < count; i++)
        epoch[i] = order == EPOCHS ? row[i] : epoch_of(t, row[i]);
    const size_t *index = source->of_epoch ? epoch : row;
    for (size_t i = 0; i < count; i++)
        out[i] = stored ? stored[index[i] * width + (size_t)c->part] : NAN;
    if (!c->view)
        return;
    int64_t into_day_us[BATCH];
    for (size_t i = 0; i < count; i++)
        into_day_us[i] = t->epoch_us[epoch[i]] - t->day * US_PER_DAY;
    c->view(&(view_rows){t->day, count, into_day_us, out});
}

/* In the order of time an epoch's rows follow each other, so its value is worked out once. */
static void spread_epochs(const table *t, const column *c, size_t first, size_t count,
                          double *out) {
    const uint32_t *row = t->row_by_time + first;
    size_t first_epoch = t->epoch_of_row[row[0]], last_epoch = t->epoch_of_row[row[count - 1]];
    double of_epoch[BATCH];
    read_batch(t, c, EPOCHS, first_epoch, last_epoch - first_epoch + 1, of_epoch);
    for (size_t i = 0; i < count; i++)
        out[i] = of_epoch[t->epoch_of_row[row[i]] - first_epoch];
}

/* Each link of each column is read at a place of its own: more than the processor can follow. */
static void gather_by_time(const table *t, const double *by_link, size_t first, size_t count,
                           double *out) {
    const uint32_t *row = t->row_by_time + first;
    size_t last_row = t->rows - 1;
    for (size_t i = 0; i < count; i++) {
        out[i] = by_link[row[i]];
        __builtin_prefetch(by_link + MIN(row[i] + 2 * VALUES_A_CACHE_LINE, last_row));
    }
}

/* NULL unless the array is stored in that very order. */
static const double *stored_in_order(const table *t, const column *c, row_order order) {
    bool as_stored = c->of_epoch ? order == EPOCHS : order == ROWS_AS_STORED;
    return (as_stored || t->shape == SHAPE_TRACK) && !column_is_view(c) ? table_values(t, c) : NULL;
}

void table_read(const table *t, const column *c, row_order order, size_t first, size_t count,
                double *out) {
    const double *stored = stored_in_order(t, c, order);
    const double *by_link = stored ? NULL : stored_in_order(t, c, ROWS_AS_STORED);
    if (by_link && order == ROWS_BY_TIME) {
        gather_by_time(t, by_link, first, count, out);
        return;
    }
    if (!stored) {
        bool spreads = c->of_epoch && order == ROWS_BY_TIME && t->row_by_time;
        for (size_t done = 0; done < count; done += BATCH)
            if (spreads)
                spread_epochs(t, c, first + done, MIN(count - done, BATCH), out + done);
            else
                read_batch(t, c, order, first + done, MIN(count - done, BATCH), out + done);
        return;
    }
    memcpy(out, stored + first, count * sizeof *out);
    /* Writers take a little of many columns in turn, which the processor does not foresee. */
    size_t end = MIN(first + count + PREFETCHED_VALUES, length_of(t, c));
    for (size_t next = first + count; next < end; next += VALUES_A_CACHE_LINE)
        __builtin_prefetch(stored + next);
}

bool values_by_row(const table *t, const column *c, row_values *out, failure *why) {
    *out = (row_values){stored_in_order(t, c, ROWS_AS_STORED), NULL};
    if (out->values)
        return true;
    out->values = out->copy = allocate(t->rows, sizeof *out->copy, why);
    if (out->copy)
        table_read(t, c, ROWS_AS_STORED, 0, t->rows, out->copy);
    return out->copy;
}
