#include "input/records.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "missions/catalogue.h"

void records_round_times(records *r) {
    int64_t grain_us = r->product->time_grain_us;
    /* A division by a constant is many times faster, and nearly all times are whole already. */
    bool is_millisecond = grain_us == US_PER_MILLISECOND;
    for (size_t i = 0; grain_us && i < r->count; i++)
        if (!(is_millisecond && r->time_us[i] % US_PER_MILLISECOND == 0) &&
            time_is_valid(r->time_us[i]))
            r->time_us[i] = round_time(r->time_us[i], grain_us);
}

static void *gather(const void *from, size_t size, const uint32_t *order, size_t count,
                    failure *why) {
    char *out = allocate(count, size, why);
    for (size_t i = 0; out && i < count; i++)
        memcpy(out + i * size, (const char *)from + order[i] * size, size);
    return out;
}

/* `out` may be `all`: each column is then replaced in its turn, which takes little memory. */
static bool gather_all(const records *all, const uint32_t *order, size_t count, records *out,
                       failure *why) {
    int64_t *time_us = gather(all->time_us, sizeof *time_us, order, count, why);
    if (!time_us)
        return false;
    release(out->time_us);
    out->time_us = time_us;
    out->count = count;
    for (size_t i = 0; i < all->columns.count; i++) {
        stored_column c = all->columns.items[i];
        double *values = gather(c.values, column_width(c.of) * sizeof *values, order, count, why);
        if (!store_column(&out->columns, c.of, values, why))
            return false;
    }
    return true;
}

bool records_copy(const records *all, const uint32_t *order, size_t count, records *out,
                  failure *why) {
    *out = (records){.product = all->product,
                     .from = all->from,
                     .simulated = all->simulated,
                     .verbatim = all->verbatim};
    return gather_all(all, order, count, out, why);
}

static bool has_measurement(const records *r, size_t i) {
    for (size_t c = 0; c < r->columns.count; c++)
        if (r->columns.items[c].of->role == ROLE_MEASURED && !isnan(r->columns.items[c].values[i]))
            return true;
    return false;
}

bool records_drop_unmeasured(records *r, failure *why) {
    OWNED uint32_t *order = allocate(r->count, sizeof *order, why);
    size_t count = 0;
    for (uint32_t i = 0; order && i < r->count; i++)
        if (has_measurement(r, i))
            order[count++] = i;
    return order && gather_all(r, order, count, r, why);
}

/* Which records are those of one satellite-day. */
typedef struct {
    const int64_t *time_us;
    const double *satellites;
    record_links links;
    int64_t start_us;
    double satellite;
} membership;

INLINE bool is_of_day(const membership *m, size_t i) {
    return m->time_us[i] >= m->start_us && m->time_us[i] < m->start_us + US_PER_DAY &&
           (!m->satellites || m->satellites[i] == m->satellite);
}

static bool is_already_narrow(const records *r, const membership *m) {
    int64_t previous = INT64_MIN;
    for (size_t i = 0; i < r->count; i++) {
        if (!is_of_day(m, i) || !has_usable_link(m->links, i))
            return false;
        int64_t key = record_key(r, m->links, i);
        if (key <= previous)
            return false;
        previous = key;
    }
    return true;
}

typedef struct {
    int64_t key;
    uint32_t index;
} entry;

static int compare_entries(const void *a, const void *b) {
    const entry *x = a, *y = b;
    return x->key != y->key ? COMPARE(x->key, y->key) : COMPARE(x->index, y->index);
}

static size_t list_in_order(const records *r, const membership *m, entry *entries,
                            dropped_records *dropped) {
    size_t count = 0;
    bool sorted = true;
    for (uint32_t i = 0; i < r->count; i++) {
        if (!is_of_day(m, i))
            continue;
        if (!has_usable_link(m->links, i)) {
            dropped->without_link++;
            continue;
        }
        entries[count] = (entry){record_key(r, m->links, i), i};
        sorted = sorted && (count == 0 || entries[count - 1].key <= entries[count].key);
        count++;
    }
    if (!sorted)
        qsort(entries, count, sizeof *entries, compare_entries);
    return count;
}

/* By columns that every command reads, so that all commands judge a file alike. */
static bool differ(const records *r, size_t a, size_t b) {
    const column *const *telling = r->product->shape == SHAPE_LINKS
                                       ? COLUMNS(&COLUMN_TRANSMITTER_POSITION)
                                       : COLUMNS(&COLUMN_LAT, &COLUMN_NE, &COLUMN_TE);
    for (; *telling; telling++) {
        const double *values = record_values(r, *telling);
        size_t width = column_width(*telling);
        if (values && fabs(values[a * width] - values[b * width]) > 0)
            return true;
    }
    return false;
}

bool records_narrow(records *r, satellite_day id, dropped_records *dropped, failure *why) {
    membership m = {.time_us = r->time_us,
                    .satellites = record_values(r, &COLUMN_SPACECRAFT),
                    .links = links_of(r),
                    .start_us = id.day * US_PER_DAY,
                    .satellite = (double)satellite_number(id.satellite)};
    *dropped = (dropped_records){0};
    if (is_already_narrow(r, &m))
        return true;
    OWNED entry *entries = allocate(r->count, sizeof *entries, why);
    OWNED uint32_t *order = allocate(r->count, sizeof *order, why);
    if (!entries || !order)
        return false;
    size_t count = list_in_order(r, &m, entries, dropped), kept = 0;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || entries[i].key != entries[i - 1].key)
            order[kept++] = entries[i].index;
        else if (differ(r, entries[i].index, order[kept - 1]))
            dropped->conflicts++;
    release_at(&entries);
    return gather_all(r, order, kept, r, why);
}
