#include "input/records.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* ESA's own fill is 9.99999e9; CDF's are -1e30 and -1e31. */
#define SMALLEST_FILL 9.9e9
/* Two versions of a product may put the same sample a few ms apart. */
enum { SAME_SAMPLE_US = 50000 };

const column COLUMN_SPACECRAFT = {"Spacecraft", &UNIT_NONE, 0, "The satellite's code"};

VECTORISED static void blank_beyond(double *values, size_t count, double limit) {
    for (size_t i = 0; i < count; i++)
        values[i] = fabs(values[i]) <= limit ? values[i] : NAN;
}

/* Labels cannot be trusted, but a distance from the Earth's centre can be in only one unit. */
INLINE double factor_to_metres(double squared) {
    double factor = squared < 1e5 * 1e5 ? 1e3 : 1, squared_m = squared * factor * factor;
    return ((squared_m > 6.3e6 * 6.3e6) & (squared_m < 1e8 * 1e8)) ? factor : NAN;
}

VECTORISED static void radii_to_metres(double *radius, size_t count) {
    for (size_t i = 0; i < count; i++)
        radius[i] *= factor_to_metres(radius[i] * fabs(radius[i]));
}

VECTORISED static void positions_to_metres(double *xyz, size_t count) {
    for (double *p = xyz; p < xyz + 3 * count; p += 3) {
        double factor = factor_to_metres(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
        p[0] *= factor;
        p[1] *= factor;
        p[2] *= factor;
    }
}

void tidy_values(const column *c, double *values, size_t count) {
    if (c == &COLUMN_RADIUS)
        radii_to_metres(values, count);
    else if (c->is_vector)
        positions_to_metres(values, count);
    else
        blank_beyond(values, count, c->largest > 0 ? c->largest : SMALLEST_FILL);
}

void records_round_times(records *r) {
    int64_t grain_us = r->product->time_grain_us;
    for (size_t i = 0; grain_us && i < r->count; i++)
        if (r->time_us[i] % grain_us && time_is_valid(r->time_us[i]))
            r->time_us[i] = round_time(r->time_us[i], grain_us);
}

/* Sorts by time, then link, then place in the file. */
typedef struct {
    int64_t key;
    uint32_t index;
} entry;

/* Until the year 2199 this fits 63 bits. */
INLINE int64_t key_of(const records *r, record_links links, size_t i) {
    return r->time_us[i] * MOST_LINKS + link_rank_at(links, i);
}

static int compare_entries(const void *a, const void *b) {
    const entry *x = a, *y = b;
    return x->key != y->key ? COMPARE(x->key, y->key) : COMPARE(x->index, y->index);
}

/* Element `index` of a; from a_count on, of b. What a side lacks is NaN. */
static void *gather(const void *a, size_t a_count, const void *b, size_t width, const entry *order,
                    size_t count, failure *why) {
    static const double MISSING[3] = {NAN, NAN, NAN};
    size_t size = width * sizeof(double);
    char *out = allocate(count, size, why);
    for (size_t i = 0; out && i < count; i++) {
        size_t index = order[i].index;
        const char *side = index < a_count ? a : b;
        index -= index < a_count ? 0 : a_count;
        memcpy(out + i * size, side ? side + index * size : (const char *)MISSING, size);
    }
    return out;
}

static bool rearrange_column(records *r, const records *other, const column *c, const entry *order,
                             size_t count, failure *why) {
    return store_column(&r->columns, c,
                        gather(record_values(r, c), r->count, record_values(other, c),
                               column_width(c), order, count, why),
                        why);
}

static bool rearrange(records *r, const records *other, const entry *order, size_t count,
                      failure *why) {
    int64_t *time_us = gather(r->time_us, r->count, other->time_us, 1, order, count, why);
    if (!time_us)
        return false;
    release(r->time_us);
    r->time_us = time_us;
    for (size_t i = 0; i < r->columns.count; i++)
        if (!rearrange_column(r, other, r->columns.items[i].of, order, count, why))
            return false;
    for (size_t i = 0; i < other->columns.count; i++) {
        const column *c = other->columns.items[i].of;
        if (!record_values(r, c) && !rearrange_column(r, other, c, order, count, why))
            return false;
    }
    r->count = count;
    return true;
}

/* Which records are those of one satellite-day. */
typedef struct {
    const int64_t *time_us;
    const double *codes;
    record_links links;
    int64_t start_us;
    char code;
} membership;

static membership members_of(const records *r, satellite_day id) {
    return (membership){r->time_us, record_values(r, &COLUMN_SPACECRAFT), links_of(r),
                        id.day * US_PER_DAY, id.satellite->code};
}

INLINE bool belongs(const membership *m, size_t i) {
    return m->time_us[i] >= m->start_us && m->time_us[i] < m->start_us + US_PER_DAY &&
           (!m->codes || m->codes[i] == m->code) && has_usable_link(m->links, i);
}

static bool is_already_narrow(const records *r, const membership *m) {
    int64_t previous = INT64_MIN;
    for (size_t i = 0; i < r->count; i++) {
        if (!belongs(m, i) || key_of(r, m->links, i) <= previous)
            return false;
        previous = key_of(r, m->links, i);
    }
    return true;
}

bool records_narrow(records *r, satellite_day id, size_t *conflicts, failure *why) {
    membership m = members_of(r, id);
    *conflicts = 0;
    if (is_already_narrow(r, &m))
        return true;
    OWNED entry *order = allocate(r->count, sizeof *order, why);
    if (!order)
        return false;
    size_t count = 0, kept = 0;
    bool sorted = true;
    for (size_t i = 0; i < r->count; i++)
        if (belongs(&m, i)) {
            order[count] = (entry){key_of(r, m.links, i), (uint32_t)i};
            sorted &= !count || order[count - 1].key <= order[count].key;
            count++;
        }
    if (!sorted)
        qsort(order, count, sizeof *order, compare_entries);
    const double *lat = record_values(r, &COLUMN_LAT);
    for (size_t i = 0; i < count; i++)
        if (kept && order[i].key == order[kept - 1].key)
            *conflicts += lat && fabs(lat[order[i].index] - lat[order[kept - 1].index]) > 0;
        else
            order[kept++] = order[i];
    return rearrange(r, &(records){0}, order, kept, why);
}

bool records_copy_day(const records *all, satellite_day id, records *out, failure *why) {
    membership m = members_of(all, id);
    OWNED entry *order = allocate(all->count, sizeof *order, why);
    size_t count = 0;
    for (size_t i = 0; order && i < all->count; i++)
        if (belongs(&m, i))
            order[count++].index = (uint32_t)i;
    *out = (records){.product = all->product, .from = all->from, .simulated = all->simulated};
    return order && rearrange(out, all, order, count, why);
}

/* `near` is the first record of r that is not too early to be that sample. */
static bool has_sample(const records *r, record_links links, size_t near, int64_t time_us,
                       int rank) {
    for (; near < r->count && r->time_us[near] <= time_us + SAME_SAMPLE_US; near++)
        if (link_rank_at(links, near) == rank)
            return true;
    return false;
}

bool records_merge(records *r, records *lesser, failure *why) {
    SCOPED(records) other = *lesser;
    *lesser = (records){0};
    if (!other.count)
        return true;
    if (!r->count) {
        records_free(r);
        *r = other;
        other = (records){0};
        return true;
    }
    if (r->count + other.count > MOST_RECORDS)
        return FAIL_INPUT(why, "the day has more than the limit of %d records", MOST_RECORDS);
    OWNED entry *order = allocate(r->count + other.count, sizeof *order, why);
    if (!order)
        return false;
    size_t count = 0, next = 0, near = 0;
    record_links links = links_of(r), other_links = links_of(&other);
    for (size_t i = 0; i < other.count; i++) {
        while (near < r->count && r->time_us[near] < other.time_us[i] - SAME_SAMPLE_US)
            near++;
        if (has_sample(r, links, near, other.time_us[i], link_rank_at(other_links, i)))
            continue;
        for (; next < r->count && key_of(r, links, next) < key_of(&other, other_links, i); next++)
            order[count++].index = (uint32_t)next;
        order[count++].index = (uint32_t)(r->count + i);
        r->simulated |= other.simulated;
    }
    for (; next < r->count; next++)
        order[count++].index = (uint32_t)next;
    return count == r->count || rearrange(r, &other, order, count, why);
}
