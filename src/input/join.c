#include "input/join.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Two versions of a product may put the same sample a few ms apart. */
enum { SAME_SAMPLE_US = 50000, INTERVALS_SAMPLED = 63 };
#define NO_RECORD UINT32_MAX

/* One file's record. Those of one sample form a chain, the best file first. */
typedef struct {
    int64_t key;
    uint32_t part, index, next;
} occurrence;

typedef struct {
    day_part *parts;
    size_t part_count;
    occurrence *all; /* by time and link */
    size_t total;
    uint32_t *rows; /* the head of each sample's chain */
    size_t row_count;
} joiner;

static void joiner_free(joiner *j) {
    release(j->all);
    release(j->rows);
}

static int compare_intervals(const void *a, const void *b) {
    return COMPARE(*(const int64_t *)a, *(const int64_t *)b);
}

/* At a high rate, the tolerance must stay well below the step. */
static int64_t tolerance_us(const records *r) {
    int64_t intervals[INTERVALS_SAMPLED];
    size_t count = 0;
    for (size_t i = 1; i < r->count && count < INTERVALS_SAMPLED; i++)
        if (r->time_us[i] > r->time_us[i - 1])
            intervals[count++] = r->time_us[i] - r->time_us[i - 1];
    qsort(intervals, count, sizeof *intervals, compare_intervals);
    return count ? MIN(intervals[count / 2] * 2 / 5, SAME_SAMPLE_US) : SAME_SAMPLE_US;
}

static int compare_occurrences(const void *first, const void *second) {
    const occurrence *a = first, *b = second;
    return a->key != b->key ? COMPARE(a->key, b->key) : COMPARE(a->part, b->part);
}

static bool list_occurrences(joiner *j, failure *why) {
    for (size_t p = 0; p < j->part_count; p++)
        j->total += j->parts[p].own.count;
    if (j->total > MOST_RECORDS)
        return FAIL_INPUT(why, "the day has more than the limit of %s records",
                          with_commas(MOST_RECORDS).text);
    j->all = allocate(j->total, sizeof *j->all, why);
    j->rows = allocate(j->total, sizeof *j->rows, why);
    if (!j->all || !j->rows)
        return false;
    occurrence *next = j->all;
    for (uint32_t p = 0; p < j->part_count; p++) {
        const records *r = &j->parts[p].own;
        record_links links = links_of(r);
        for (uint32_t i = 0; i < r->count; i++)
            *next++ = (occurrence){record_key(r, links, i), p, i, NO_RECORD};
    }
    qsort(j->all, j->total, sizeof *j->all, compare_occurrences);
    return true;
}

static int64_t time_of(const joiner *j, uint32_t at) {
    return j->parts[j->all[at].part].own.time_us[j->all[at].index];
}

/* False if that file has the sample already: then this is its next one. */
static bool add_to_chain(joiner *j, uint32_t *head, uint32_t added) {
    uint32_t *link = head, part = j->all[added].part;
    while (*link != NO_RECORD && j->all[*link].part < part)
        link = &j->all[*link].next;
    if (*link != NO_RECORD && j->all[*link].part == part)
        return false;
    j->all[added].next = *link;
    *link = added;
    return true;
}

static int compare_heads(const void *a, const void *b) {
    return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static void find_samples(joiner *j) {
    int64_t within_us = SAME_SAMPLE_US;
    for (size_t p = 0; p < j->part_count; p++)
        within_us = MIN(within_us, tolerance_us(&j->parts[p].own));
    uint32_t *latest[MOST_LINKS] = {NULL}; /* each link's last row */
    for (uint32_t at = 0; at < j->total; at++) {
        const occurrence *o = &j->all[at];
        uint32_t **row = &latest[(o->key % MOST_LINKS + MOST_LINKS) % MOST_LINKS];
        if (*row && time_of(j, at) - time_of(j, **row) <= within_us && add_to_chain(j, *row, at))
            continue;
        *row = &j->rows[j->row_count++];
        **row = at;
    }
    /* A sample has the time of its best file, which need not have been the earliest. */
    qsort(j->rows, j->row_count, sizeof *j->rows, compare_heads);
}

static int count_flags(const records *r, const column *judged) {
    int count = 0;
    for (const variable *v = r->from->variables; v->name; v++)
        count += columns_include(v->rejects, judged) && record_values(r, v->into) ? 1 : 0;
    return count;
}

/* What one file has of one column. */
typedef struct {
    const double *values;
    int flags;
} offer;

static const occurrence *best_for(const joiner *j, const offer *offers, uint32_t head) {
    const occurrence *best = NULL;
    for (uint32_t at = head; at != NO_RECORD; at = j->all[at].next) {
        const occurrence *o = &j->all[at];
        if (!offers[o->part].values)
            continue;
        if (!best || (j->parts[o->part].rank == j->parts[best->part].rank &&
                      offers[o->part].flags > offers[best->part].flags))
            best = o;
    }
    return best;
}

static double *join_column(joiner *j, const column *c, failure *why) {
    size_t width = column_width(c);
    OWNED offer *offers = allocate(j->part_count, sizeof *offers, why);
    double *values = offers ? allocate(j->row_count, width * sizeof *values, why) : NULL;
    if (!values)
        return NULL;
    for (size_t p = 0; p < j->part_count; p++) {
        const records *r = &j->parts[p].own;
        offers[p] = (offer){record_values(r, c), count_flags(r, c->raw_of ? c->raw_of : c)};
    }
    double absent = c == &COLUMN_SYSTEM ? SYSTEM_GPS : NAN;
    for (size_t row = 0; row < j->row_count; row++) {
        const occurrence *best = best_for(j, offers, j->rows[row]);
        for (size_t axis = 0; axis < width; axis++)
            values[row * width + axis] =
                best ? offers[best->part].values[best->index * width + axis] : absent;
        if (best && c->role == ROLE_MEASURED)
            j->parts[best->part].is_measured = true;
    }
    return values;
}

bool join_parts(day_part *parts, size_t count, records *out, failure *why) {
    if (count == 1) {
        *out = parts->own;
        parts->own = (records){.product = out->product, .from = out->from};
        parts->is_measured = true;
        return true;
    }
    SCOPED(joiner) j = {.parts = parts, .part_count = count};
    if (!list_occurrences(&j, why))
        return false;
    find_samples(&j);
    *out = (records){.product = parts->own.product,
                     .from = parts->own.from,
                     .verbatim = parts->own.verbatim,
                     .count = j.row_count};
    out->time_us = allocate(j.row_count, sizeof *out->time_us, why);
    if (!out->time_us)
        return false;
    for (size_t row = 0; row < j.row_count; row++) {
        out->time_us[row] = time_of(&j, j.rows[row]);
        const occurrence *head = &j.all[j.rows[row]];
        if (head->next == NO_RECORD)
            parts[head->part].adds_samples = true;
    }
    for (size_t p = 0; p < count; p++)
        for (size_t i = 0; i < parts[p].own.columns.count; i++) {
            const column *c = parts[p].own.columns.items[i].of;
            if (!record_values(out, c) &&
                !store_column(&out->columns, c, join_column(&j, c, why), why))
                return false;
        }
    for (size_t p = 0; p < count; p++)
        out->simulated = out->simulated || (parts[p].is_measured && parts[p].own.simulated);
    return true;
}
