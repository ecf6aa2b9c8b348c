#include "table/table.h"

#include <string.h>

#include "geo/earth.h"

enum { BATCH = 256 };

void table_free(table *t) {
    release_at(&t->epoch_us);
    release_at(&t->epoch_of_row);
    release_at(&t->row_by_time);
    release_at(&t->cadences.items);
    for (column_id id = 0; id < COLUMN_COUNT; id++)
        release_at(&t->values[id]);
    t->rows = t->epochs = t->series_count = t->cadences.count = t->cadences.capacity = 0;
}

static void fill(double *out, size_t count, double value) {
    for (size_t i = 0; i < count; i++)
        out[i] = value;
}

INLINE void clock_part(const int32_t *ms, size_t count, int32_t unit_us, int32_t units,
                       double *out) {
    for (size_t i = 0; i < count; i++) {
        int32_t part = ms[i] / unit_us % units;
        out[i] = part;
    }
}

static void read_time(const table *t, column_id id, const size_t *epoch, size_t count,
                      double *out) {
    int32_t ms[BATCH];
    for (size_t i = 0; i < count; i++)
        ms[i] = (int32_t)((t->epoch_us[epoch[i]] - t->day * US_PER_DAY) / 1000);
    switch (id) {
    case COLUMN_YEAR:
        fill(out, count, date_of_day(t->day).year);
        break;
    case COLUMN_MONTH:
        fill(out, count, date_of_day(t->day).month);
        break;
    case COLUMN_DAY:
        fill(out, count, date_of_day(t->day).day);
        break;
    case COLUMN_DAY_OF_YEAR:
        fill(out, count, day_of_year(t->day));
        break;
    case COLUMN_HOUR:
        clock_part(ms, count, 3600000, 24, out);
        break;
    case COLUMN_MINUTE:
        clock_part(ms, count, 60000, 60, out);
        break;
    case COLUMN_SECOND:
        clock_part(ms, count, 1000, 60, out);
        break;
    case COLUMN_MILLISECOND:
        clock_part(ms, count, 1, 1000, out);
        break;
    default:
        for (size_t i = 0; i < count; i++)
            out[i] = ms[i] / (double)3600000;
        for (size_t i = 0; id == COLUMN_LT && i < count; i++)
            out[i] = wrap(out[i] + t->values[COLUMN_LON][epoch[i]] / 15, 24);
    }
}

static void read_batch(const table *t, column_id id, const size_t *index, size_t count,
                       double *out) {
    const double *stored = t->values[id == COLUMN_HEIGHT          ? COLUMN_RADIUS
                                     : id == COLUMN_ELEVATION_RAD ? COLUMN_ELEVATION
                                                                  : id];
    if (id <= COLUMN_LT) {
        read_time(t, id, index, count, out);
        return;
    }
    for (size_t i = 0; i < count; i++)
        out[i] = stored ? stored[index[i]] : NAN;
    for (size_t i = 0; id == COLUMN_HEIGHT && i < count; i++)
        out[i] = out[i] / 1e3 - EARTH_RADIUS_KM;
    for (size_t i = 0; id == COLUMN_ELEVATION_RAD && i < count; i++)
        out[i] *= RAD_PER_DEG;
}

void table_read(const table *t, column_id id, row_order order, size_t first, size_t count,
                double *out) {
    bool by_time = order == ROWS_BY_TIME && t->row_by_time;
    bool by_epoch = order != EPOCHS && (int)id < EPOCH_COLUMNS && t->epoch_of_row;
    if (t->values[id] && !by_time && !by_epoch) {
        memcpy(out, t->values[id] + first, count * sizeof *out);
        /* Writers take a little of many columns in turn, which the processor does not foresee. */
        for (size_t next = first + count;
             next < MIN(first + count + 64, order == EPOCHS ? t->epochs : t->rows); next += 8)
            __builtin_prefetch(t->values[id] + next);
        return;
    }
    for (size_t done = 0; done < count; done += BATCH) {
        size_t index[BATCH], batch = MIN(count - done, BATCH);
        for (size_t i = 0; i < batch; i++) {
            size_t row = by_time ? t->row_by_time[first + done + i] : first + done + i;
            index[i] = by_epoch ? t->epoch_of_row[row] : row;
        }
        read_batch(t, id, index, batch, out + done);
    }
}
