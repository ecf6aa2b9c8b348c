#include "climate/samples.h"

#include <string.h>

#include "base/inflate.h"
#include "base/vector_math.h"
#include "table/places.h"

enum { BATCH = 1024, RUNS_AHEAD = 16 };

bool add_subjects_of_product(const selection *s, const product *p, subject_list *list,
                             failure *why) {
    for (size_t i = 0; i < s->of.count; i++)
        if (product_gives_subject(p, &s->of.items[i]) && !LIST_ADD(list, s->of.items[i], why))
            return false;
    for (column_array c = p->quantities; !s->of.count && *c; c++)
        if (!LIST_ADD(list, (subject){quantity_of(p, *c, &COLUMN_TEC)}, why))
            return false;
    return true;
}

bool counts_product(const selection *s, const product *p) {
    for (size_t i = 0; i < s->of.count; i++)
        if (product_gives_subject(p, &s->of.items[i]))
            return true;
    return !s->of.count;
}

bool want_sample_columns(const selection *s, const table *t, column_list *wanted, failure *why) {
    SCOPED(subject_list) subjects = {0};
    place_columns at = place_columns_of(t->shape);
    bool ok = add_subjects_of_product(s, t->product, &subjects, why);
    for (size_t i = 0; ok && i < subjects.count; i++)
        ok = add_subject_needs(&subjects.items[i], wanted, why);
    return ok && column_list_add_all(wanted, COLUMNS(at.lat, at.lon, at.qd_lat, at.mlt), why);
}

void table_samples_free(table_samples *s) {
    for (size_t i = 0; s->values && i < s->subjects.count; i++)
        row_values_free(&s->values[i]);
    release(s->values);
    subject_list_free(&s->subjects);
    for (size_t g = 0; g < MOST_GRIDS; g++)
        release(s->runs[g].items);
    *s = (table_samples){0};
}

static void blank_between(const table *t, int64_t from_us, int64_t until_us, double *values) {
    for (size_t i = 0; i < t->rows; i++)
        if (time_of_row(t, i) >= from_us && time_of_row(t, i) < until_us)
            values[i] = NAN;
}

static bool blank_slow_roti(table *t) {
    bool found = false;
    double *roti = table_values(t, &COLUMN_ROTI);
    for (size_t c = 0; roti && c < t->cadences.count; c++) {
        if (t->cadences.items[c].step_us != t->product->slow_step_us)
            continue;
        int64_t until_us = c + 1 < t->cadences.count ? t->cadences.items[c + 1].from_us : INT64_MAX;
        blank_between(t, t->cadences.items[c].from_us, until_us, roti);
        found = true;
    }
    return found;
}

/* Some rows of a table, with their places and groups. */
typedef struct {
    size_t first, count;
    int day;
    const double *place[PLACE_PARTS];
    double lt_h[BATCH]; /* not yet brought within 0 to 24 */
    uint8_t group[BATCH];
} row_batch;

static bool needs_local_time(const selection *s) {
    bool needed = !isnan(s->local_time_h.low);
    for (const axis_pair *g = s->grids.items; g < s->grids.items + s->grids.count; g++)
        needed |= g->axes[0].kind == &AXIS_LT || g->axes[1].kind == &AXIS_LT;
    return needed;
}

static void fill_batch(const selection *s, const day_groups *groups, const table *t, row_batch *b) {
    places at = places_of(t);
    int64_t midnight_us = t->day * US_PER_DAY;
    b->place[PLACE_LAT] = at.lat_deg + b->first;
    b->place[PLACE_LON] = at.lon_deg + b->first;
    b->place[PLACE_QD_LAT] = at.qd_lat_deg + b->first;
    b->place[PLACE_MLT] = at.mlt_h + b->first;
    b->place[PLACE_LT] = b->lt_h;
    bool is_one_group = memcmp(groups->group, groups->group + 1, HOURS_A_DAY - 1) == 0;
    memset(b->group, groups->group[0], b->count);
    for (size_t i = 0; !is_one_group && i < b->count; i++)
        b->group[i] = groups->group[(time_of_row(t, b->first + i) - midnight_us) / US_PER_HOUR];
    if (needs_local_time(s))
        for (size_t i = 0; i < b->count; i++)
            b->lt_h[i] = (double)(time_of_row(t, b->first + i) - midnight_us) / US_PER_HOUR +
                         b->place[PLACE_LON][i] / 15;
    leave_out_by_place(s, b->place, b->count, b->group);
}

static void bins_of_batch(axis a, const row_batch *b, int32_t *index) {
    if (!a.kind->of_day) {
        find_bins(a, b->place[a.kind->part], b->count, index);
        return;
    }
    int32_t of_the_day = bin_of_day(a, b->day);
    for (size_t i = 0; i < b->count; i++)
        index[i] = of_the_day;
}

static bool add_run(run_list *runs, row_run run, failure *why) {
    row_run *last = runs->count ? &runs->items[runs->count - 1] : NULL;
    if (!last || last->first + last->count != run.first || last->cell != run.cell ||
        last->group != run.group)
        return LIST_ADD(runs, run, why);
    last->count += run.count;
    return true;
}

static bool add_runs(const axis_pair *g, const row_batch *b, run_list *runs, failure *why) {
    int32_t outer[BATCH], inner[BATCH], width = bins_of_axis(g->axes[1]);
    bins_of_batch(g->axes[0], b, outer);
    bins_of_batch(g->axes[1], b, inner);
    for (size_t first = 0, end = 0; first < b->count; first = end) {
        while (end < b->count && outer[end] == outer[first] && inner[end] == inner[first] &&
               b->group[end] == b->group[first])
            end++;
        if (outer[first] < 0 || inner[first] < 0 || b->group[first] == LEFT_OUT)
            continue;
        row_run run = {(uint32_t)(b->first + first), (uint32_t)(end - first),
                       (uint32_t)(outer[first] * width + inner[first]), b->group[first]};
        if (!add_run(runs, run, why))
            return false;
    }
    return true;
}

static bool find_runs(const selection *s, const day_groups *groups, const table *t,
                      table_samples *out, failure *why) {
    row_batch b = {.day = t->day};
    for (; b.first < t->rows; b.first += BATCH) {
        b.count = MIN(BATCH, t->rows - b.first);
        fill_batch(s, groups, t, &b);
        for (size_t g = 0; g < GRID_COUNT + s->grids.count; g++)
            if (!add_runs(g < GRID_COUNT ? &USUAL_GRIDS[g] : &s->grids.items[g - GRID_COUNT], &b,
                          &out->runs[g], why))
                return false;
    }
    return true;
}

static uint32_t checksum_of(const table_samples *s, size_t rows) {
    uint32_t crc = 0;
    for (size_t i = 0; i < s->subjects.count; i++)
        crc = continue_crc32(crc,
                             (bytes){(const uint8_t *)s->values[i].values, rows * sizeof(double)});
    for (const run_list *runs = s->runs; runs < s->runs + MOST_GRIDS; runs++)
        if (runs->count)
            crc = continue_crc32(
                crc, (bytes){(const uint8_t *)runs->items, runs->count * sizeof(row_run)});
    return crc;
}

bool sort_samples(const selection *select, const method *m, const day_groups *groups, table *t,
                  table_samples *out, failure *why) {
    out->slow_roti_left_out = !select->with_slow_roti && blank_slow_roti(t);
    if (!add_subjects_of_product(select, t->product, &out->subjects, why) ||
        !(out->values = allocate_zeroed(out->subjects.count, sizeof *out->values, why)) ||
        !find_runs(select, groups, t, out, why))
        return false;
    for (size_t i = 0; i < out->subjects.count; i++)
        if (!read_subject(&out->subjects.items[i], t, m, &out->values[i], why))
            return false;
    out->checksum = checksum_of(out, t->rows);
    return true;
}

/* The histograms are far larger than the processor's cache, and a run is short. So those of some
 * runs are looked up, then fetched, and only then added to. */
static bool add_values(tally *sum, size_t g, const run_list *runs, const double *values,
                       failure *why) {
    for (size_t first = 0; first < runs->count; first += RUNS_AHEAD) {
        const row_run *run = &runs->items[first];
        size_t count = MIN(runs->count - first, RUNS_AHEAD);
        histogram *h[RUNS_AHEAD];
        for (size_t i = 0; i < count; i++) {
            if (!(h[i] = histogram_of_cell(&sum->cells[g][run[i].group], run[i].cell, why)))
                return false;
            __builtin_prefetch(h[i]);
        }
        for (size_t i = 0; i < count; i++)
            histogram_prefetch(h[i]);
        for (size_t i = 0; i < count; i++)
            if (!histogram_add(h[i], values + run[i].first, run[i].count, sum->threshold, why))
                return false;
    }
    return true;
}

typedef struct {
    const climate *c;
    const table_samples *s;
} addition;

/* Each subject has histograms of its own on each grid. */
static bool add_subject_on_grid(void *context, size_t item, failure *why) {
    const addition *a = context;
    size_t i = item / a->c->grid_count, g = item % a->c->grid_count;
    return add_values(find_tally(a->c, a->s->subjects.items[i].q.name.text), g, &a->s->runs[g],
                      a->s->values[i].values, why);
}

bool climate_add(climate *c, const table_samples *s, team *workers, failure *why) {
    for (size_t i = 0; i < s->subjects.count; i++) {
        const subject *of = &s->subjects.items[i];
        if (!climate_tally(c, of->q.name.text, climate_threshold(c, of), why))
            return false;
    }
    return parallel_to_the_end(workers, s->subjects.count * c->grid_count, add_subject_on_grid,
                               &(addition){c, s}, why);
}
