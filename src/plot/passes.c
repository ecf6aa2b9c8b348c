#include "plot/passes.h"

#include <math.h>
#include <stdlib.h>

#include "index/quantile.h"

/* Less than this may be the rounding of a stored table. */
#define LEAST_TURN_DEG 0.2
#define NEAR_EQUATOR_DEG 10
#define LONG_GAP_US (10 * US_PER_MINUTE)
#define STANDING_PASS_US (15 * US_PER_MINUTE)

typedef struct {
    size_t first, end; /* epochs */
    heading way;
} pass;

static bool stands_still(const table *t, const double *qd_lat_deg) {
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < t->epochs; i++) {
        lowest = qd_lat_deg[i] < lowest ? qd_lat_deg[i] : lowest;
        highest = qd_lat_deg[i] > highest ? qd_lat_deg[i] : highest;
    }
    return highest - lowest < LEAST_TURN_DEG &&
           t->epoch_us[t->epochs - 1] - t->epoch_us[0] > US_PER_MINUTE;
}

static pass standing_pass(const table *t, size_t first) {
    pass p = {first, first, HEADING_NONE};
    int64_t quarter = (t->epoch_us[first] - t->day * US_PER_DAY) / STANDING_PASS_US;
    while (p.end < t->epochs &&
           (t->epoch_us[p.end] - t->day * US_PER_DAY) / STANDING_PASS_US == quarter)
        p.end++;
    return p;
}

/* It ends after its farthest epoch, once the satellite has come back from there. */
static pass moving_pass(const table *t, const double *qd_lat_deg, size_t first) {
    size_t end = first, lowest = SIZE_MAX, highest = SIZE_MAX, last = SIZE_MAX;
    bool has_set_out = false, is_northward = true;
    for (; end < t->epochs; end++) {
        if (last != SIZE_MAX && t->epoch_us[end] - t->epoch_us[last] > LONG_GAP_US)
            break;
        if (isnan(qd_lat_deg[end]))
            continue;
        if (last == SIZE_MAX || qd_lat_deg[end] < qd_lat_deg[lowest])
            lowest = end;
        if (last == SIZE_MAX || qd_lat_deg[end] > qd_lat_deg[highest])
            highest = end;
        last = end;
        if (!has_set_out) {
            is_northward = highest >= lowest;
            has_set_out = qd_lat_deg[highest] - qd_lat_deg[lowest] > LEAST_TURN_DEG;
        }
        size_t farthest = is_northward ? highest : lowest;
        if (fabs(qd_lat_deg[end] - qd_lat_deg[farthest]) > LEAST_TURN_DEG) {
            end = farthest + 1;
            break;
        }
    }
    return (pass){first, end, is_northward ? HEADING_NORTH : HEADING_SOUTH};
}

typedef LIST(pass) pass_list;
static void pass_list_free(pass_list *list) { release(list->items); }

static bool find_passes(const table *t, pass_list *found, failure *why) {
    const double *qd_lat_deg = table_values(t, &COLUMN_QD_LAT);
    if (!qd_lat_deg || !t->epochs)
        return true;
    bool is_standing = stands_still(t, qd_lat_deg);
    for (size_t first = 0; first < t->epochs; first = found->items[found->count - 1].end) {
        pass p = is_standing ? standing_pass(t, first) : moving_pass(t, qd_lat_deg, first);
        if (!LIST_ADD(found, p, why))
            return false;
    }
    return true;
}

/* The samples of one pass, by row of latitude. */
typedef struct {
    LIST(double) values[PASS_ROWS];
    double sum_of_times_s[PASS_ROWS]; /* from midnight */
} pass_samples;

static void pass_samples_free(pass_samples *s) {
    for (size_t row = 0; row < PASS_ROWS; row++)
        release(s->values[row].items);
}

/* Leaves `s` empty. */
static bool add_medians(pass_samples *s, int day, heading way, cell_list *cells, failure *why) {
    for (size_t row = 0; row < PASS_ROWS; row++) {
        size_t count = s->values[row].count;
        if (!count)
            continue;
        double median = find_median(s->values[row].items, count);
        int64_t mean_s = llround(s->sum_of_times_s[row] / (double)count);
        pass_cell cell = {day * US_PER_DAY + mean_s * US_PER_SECOND,
                          (float)CLAMP(median, -1e30, 1e30), (uint8_t)way, (uint8_t)row};
        if (!LIST_ADD(cells, cell, why))
            return false;
        s->values[row].count = 0;
        s->sum_of_times_s[row] = 0;
    }
    return true;
}

bool find_pass_cells(const table *t, const column *c, cell_list *cells, failure *why) {
    SCOPED(pass_list) passes = {0};
    SCOPED(pass_samples) samples = {0};
    SCOPED(row_values) of = {0};
    const double *qd_lat_deg =
        table_values(t, t->shape == SHAPE_LINKS ? &COLUMN_IPP_QD_LAT : &COLUMN_QD_LAT);
    if (!find_passes(t, &passes, why) || !values_by_row(t, c, &of, why))
        return false;
    for (size_t p = 0, in_time = 0; qd_lat_deg && p < passes.count; p++) {
        for (; in_time < t->rows && epoch_of(t, row_at_time(t, in_time)) < passes.items[p].end;
             in_time++) {
            size_t i = row_at_time(t, in_time);
            if (!isfinite(of.values[i]) || !(fabs(qd_lat_deg[i]) <= 90))
                continue;
            int row = MIN((int)((qd_lat_deg[i] + 90) / PASS_ROW_DEG), PASS_ROWS - 1);
            samples.sum_of_times_s[row] += seconds_of(time_of_row(t, i) - t->day * US_PER_DAY);
            if (!LIST_ADD(&samples.values[row], of.values[i], why))
                return false;
        }
        if (!add_medians(&samples, t->day, passes.items[p].way, cells, why))
            return false;
    }
    return true;
}

bool find_crossings(const table *t, cell_list *crossings, failure *why) {
    SCOPED(pass_list) passes = {0};
    const double *lat_deg = table_values(t, &COLUMN_LAT);
    if (!find_passes(t, &passes, why))
        return false;
    for (size_t i = 0; lat_deg && i < passes.count; i++) {
        pass p = passes.items[i];
        size_t nearest = p.first;
        for (size_t epoch = p.first; epoch < p.end; epoch++)
            if (fabs(lat_deg[epoch]) < fabs(lat_deg[nearest]) || isnan(lat_deg[nearest]))
                nearest = epoch;
        double lt_h = NAN;
        table_read(t, &COLUMN_LT, EPOCHS, nearest, 1, &lt_h);
        pass_cell cell = {round_time(t->epoch_us[nearest], US_PER_SECOND), (float)lt_h,
                          (uint8_t)p.way};
        if (p.way != HEADING_NONE && fabs(lat_deg[nearest]) < NEAR_EQUATOR_DEG && !isnan(lt_h) &&
            !LIST_ADD(crossings, cell, why))
            return false;
    }
    return true;
}

static int compare_cells(const void *a, const void *b) {
    const pass_cell *first = a, *second = b;
    if (first->heading != second->heading)
        return COMPARE(first->heading, second->heading);
    if (first->row != second->row)
        return COMPARE(first->row, second->row);
    return first->unix_us != second->unix_us ? COMPARE(first->unix_us, second->unix_us)
                                             : COMPARE(first->value, second->value);
}

void sort_cells(cell_list *cells) { LIST_SORT(cells, compare_cells); }

static int64_t middle_of_slot(int64_t unix_us, int64_t slot_us) {
    return unix_us - (unix_us % slot_us + slot_us) % slot_us + slot_us / 2;
}

bool combine_cells(cell_list *cells, int64_t slot_us, failure *why) {
    OWNED double *values = allocate(cells->count, sizeof *values, why);
    if (!values)
        return false;
    sort_cells(cells);
    size_t kept = 0;
    for (size_t i = 0; i < cells->count;) {
        pass_cell cell = cells->items[i];
        size_t count = 0;
        cell.unix_us = middle_of_slot(cell.unix_us, slot_us);
        while (i < cells->count && cells->items[i].heading == cell.heading &&
               cells->items[i].row == cell.row &&
               middle_of_slot(cells->items[i].unix_us, slot_us) == cell.unix_us)
            values[count++] = cells->items[i++].value;
        cell.value = (float)find_median(values, count);
        cells->items[kept++] = cell;
    }
    cells->count = kept;
    return true;
}
