#include "input/records.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* ESA's own fill is 9.99999e9; CDF's are -1e30 and -1e31. */
#define SMALLEST_FILL 9.9e9
/* Two versions of a product may put the same sample a few ms apart. */
enum { SAME_SAMPLE_US = 50000 };

void records_free(records *r) {
    release(r->time_us);
    for (field f = 0; f < FIELD_COUNT; f++)
        release(r->values[f]);
    *r = (records){0};
}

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
        p[0] *= factor, p[1] *= factor, p[2] *= factor;
    }
}

void records_tidy_field(records *r, field f) {
    if (f == FIELD_RADIUS)
        radii_to_metres(r->values[f], r->count);
    else if (field_width(f) == 3)
        positions_to_metres(r->values[f], r->count);
    else if (f >= FIELD_FLAG_LP && f <= FIELD_FLAG_TE)
        blank_beyond(r->values[f], r->count, INT16_MAX);
    else
        blank_beyond(r->values[f], r->count,
                     f == FIELD_LATITUDE    ? 90
                     : f == FIELD_LONGITUDE ? 360
                                            : SMALLEST_FILL);
}

/* Sorts by time, then PRN, then place in the file. */
typedef struct {
    int64_t key;
    uint32_t index;
} entry;

static int prn_of(const records *r, size_t i) {
    return r->values[FIELD_PRN] ? (int)r->values[FIELD_PRN][i] : 0;
}

static int64_t key_of(const records *r, size_t i) {
    return r->time_us[i] * MOST_PRNS + prn_of(r, i);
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

static bool rearrange(records *r, const records *other, const entry *order, size_t count,
                      failure *why) {
    int64_t *time_us = gather(r->time_us, r->count, other->time_us, 1, order, count, why);
    if (!time_us)
        return false;
    release(r->time_us);
    r->time_us = time_us;
    for (field f = 0; f < FIELD_COUNT; f++) {
        if (!r->values[f] && !other->values[f])
            continue;
        double *values =
            gather(r->values[f], r->count, other->values[f], field_width(f), order, count, why);
        if (!values)
            return false;
        release(r->values[f]);
        r->values[f] = values;
    }
    r->count = count;
    return true;
}

INLINE bool belongs(const records *r, size_t i, char satellite, int64_t start_us) {
    const double *letter = r->values[FIELD_SATELLITE], *prn = r->values[FIELD_PRN];
    return r->time_us[i] >= start_us && r->time_us[i] < start_us + US_PER_DAY &&
           (!letter || letter[i] == satellite) && (!prn || (prn[i] >= 0 && prn[i] < MOST_PRNS));
}

static bool is_already_narrow(const records *r, char satellite, int64_t start_us) {
    int64_t previous = INT64_MIN;
    for (size_t i = 0; i < r->count; previous = key_of(r, i++))
        if (!belongs(r, i, satellite, start_us) || key_of(r, i) <= previous)
            return false;
    return true;
}

static bool differ(const records *r, size_t a, size_t b) {
    const double *lat = r->values[FIELD_LATITUDE];
    return lat && fabs(lat[a] - lat[b]) > 0;
}

bool records_narrow(records *r, char satellite, int day, size_t *conflicts, failure *why) {
    *conflicts = 0;
    if (is_already_narrow(r, satellite, day * US_PER_DAY))
        return true;
    OWNED entry *order = allocate(r->count, sizeof *order, why);
    if (!order)
        return false;
    size_t count = 0, kept = 0;
    bool sorted = true;
    for (size_t i = 0; i < r->count; i++)
        if (belongs(r, i, satellite, day * US_PER_DAY)) {
            order[count] = (entry){key_of(r, i), (uint32_t)i};
            sorted &= !count || order[count - 1].key <= order[count].key;
            count++;
        }
    if (!sorted)
        qsort(order, count, sizeof *order, compare_entries);
    for (size_t i = 0; i < count; i++)
        if (kept && order[i].key == order[kept - 1].key)
            *conflicts += differ(r, order[i].index, order[kept - 1].index);
        else
            order[kept++] = order[i];
    return rearrange(r, &(records){0}, order, kept, why);
}

bool records_copy_day(const records *all, char satellite, int day, records *out, failure *why) {
    OWNED entry *order = allocate(all->count, sizeof *order, why);
    size_t count = 0;
    for (size_t i = 0; order && i < all->count; i++)
        if (belongs(all, i, satellite, day * US_PER_DAY))
            order[count++].index = (uint32_t)i;
    *out = (records){.from = all->from, .simulated = all->simulated};
    return order && rearrange(out, all, order, count, why);
}

/* A flag that the file lacks rejects nothing. */
static bool is_good(const double *flags, size_t i, flag_codes good) {
    return !flags || good == ANY_FLAG ||
           (flags[i] >= 0 && flags[i] < 64 && (good & FLAG_CODE((int)flags[i])));
}

bool records_apply_flags(records *r, const method *m, failure *why) {
    if (r->from->kind != PRODUCT_LP)
        return true;
    flag_codes good[FLAG_COUNT];
    for (flag_kind f = 0; f < FLAG_COUNT; f++)
        good[f] = m->good_flags[f] ? m->good_flags[f] : r->from->good[f];
    for (unsigned q = 0; q < 2; q++) {
        double *values = r->values[FIELD_NE + q], **raw = &r->values[FIELD_NE_RAW + q];
        if (!values)
            continue;
        for (size_t i = 0; m->whole_numbers && i < r->count; i++)
            values[i] = trunc(values[i]);
        if (m->keep_raw_columns) {
            if (!(*raw = allocate(r->count, sizeof *values, why)))
                return false;
            memcpy(*raw, values, r->count * sizeof *values);
        }
        for (size_t i = 0; i < r->count; i++)
            if (!is_good(r->values[FIELD_FLAG_LP], i, good[FLAG_LP]) ||
                !is_good(r->values[FIELD_FLAG_NE + q], i, good[FLAG_NE + q]))
                values[i] = NAN;
    }
    return true;
}

/* `near` is the first record of r that is not too early to be that sample. */
static bool has_sample(const records *r, size_t near, int64_t time_us, int prn) {
    for (; near < r->count && r->time_us[near] <= time_us + SAME_SAMPLE_US; near++)
        if (prn_of(r, near) == prn)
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
    for (size_t i = 0; i < other.count; i++) {
        while (near < r->count && r->time_us[near] < other.time_us[i] - SAME_SAMPLE_US)
            near++;
        if (has_sample(r, near, other.time_us[i], prn_of(&other, i)))
            continue;
        for (; next < r->count && key_of(r, next) < key_of(&other, i); next++)
            order[count++].index = (uint32_t)next;
        order[count++].index = (uint32_t)(r->count + i);
        r->simulated |= other.simulated;
    }
    for (; next < r->count; next++)
        order[count++].index = (uint32_t)next;
    return count == r->count || rearrange(r, &other, order, count, why);
}
