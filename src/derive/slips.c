#include "derive/slips.h"

#include <math.h>

#include "base/calendar.h"
#include "base/text.h"
#include "derive/steps.h"
#include "gnss/lone_steps.h"

/* How many cuts lie before that row. */
static size_t cuts_before(const table *t, size_t row) {
    size_t low = 0, high = t->cuts.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (t->cuts.items[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void void_cut_rates(const table *t, size_t first, size_t count, double *rate) {
    for (size_t i = cuts_before(t, first), end = cuts_before(t, first + count); i < end; i++)
        rate[t->cuts.items[i] - first] = NAN;
}

static bool cut_at_arc_ends(const derive_context *with, table *t, failure *why) {
    (void)with;
    const double *arc = table_values(t, &COLUMN_ARC);
    for (size_t row = 0; row + 1 < t->rows; row++) {
        bool unnumbered = isnan(arc[row]) && isnan(arc[row + 1]);
        if (arc[row] != arc[row + 1] && !unnumbered && !LIST_ADD(&t->cuts, row, why))
            return false;
    }
    return true;
}

static bool has_arcs(const method *m, const product *p) {
    (void)m;
    return product_measures(p, &COLUMN_ARC);
}

const derivation CUT_AT_ARC_ENDS = {"indices", .needs = COLUMNS(&COLUMN_ARC),
                                    .compute = cut_at_arc_ends, .is_due = has_arcs};

static bool count_slips(const derive_context *with, table *t, failure *why) {
    (void)with;
    (void)why;
    double *slip_tecu = table_values(t, &COLUMN_SLIP);
    const double *tec = table_values(t, &COLUMN_TEC), *lost = table_values(t, &COLUMN_LOCK_LOST);
    size_t flagged = 0, revealed = 0;
    for (size_t row = 0; row < t->rows; row++) {
        if (row + 1 == t->rows || isnan(tec[row]) || isnan(tec[row + 1]))
            slip_tecu[row] = NAN;
        else if (!isnan(slip_tecu[row]) && lost[row] == 1)
            flagged++;
        else if (!isnan(slip_tecu[row]))
            revealed++;
    }
    notice(
        &t->notes, IONTURB_MESSAGE_NOTICE,
        "arcs are cut at %s of the receiver's loss-of-lock flags and at %s cycle slip%s that the "
        "codes reveal",
        with_commas(flagged).text, with_commas(revealed).text, revealed == 1 ? "" : "s");
    return true;
}

static bool has_own_slips(const method *m, const product *p) {
    (void)m;
    return product_measures(p, &COLUMN_SLIP);
}

const derivation COUNT_SLIPS = {"indices",
                                .needs = COLUMNS(&COLUMN_SLIP, &COLUMN_LOCK_LOST, &COLUMN_TEC),
                                .compute = count_slips, .is_due = has_own_slips};

/* Few changes are large enough, so rates are worked out only around those. */
static bool is_lone_step(const table *t, const series *link, size_t row, double least_ratio) {
    enum { MOST = 2 * LONE_STEP_REACH + 2 };
    size_t first = row - MIN(row - link->first, LONE_STEP_REACH);
    size_t count = MIN(row + LONE_STEP_REACH + 2, link->first + link->count) - first, found = 0;
    int64_t time_us[MOST], own_us = time_of_row(t, row);
    double rate[MOST], neighbours[MOST];
    cadence steps = cadence_at(t, own_us);
    for (size_t i = 0; i < count; i++)
        time_us[i] = time_of_row(t, first + i);
    find_rates(time_us, table_values(t, &COLUMN_TEC) + first, count, steps, rate);
    void_cut_rates(t, first, count, rate);
    int64_t reach_us = LONE_STEP_REACH * steps.step_us + steps.step_us / 2;
    for (size_t i = 0; i < count; i++)
        if (first + i != row && !isnan(rate[i]) && llabs(time_us[i] - own_us) <= reach_us)
            neighbours[found++] = rate[i];
    return stands_alone(rate[row - first], neighbours, found, least_ratio);
}

typedef LIST(size_t) row_list;
static void row_list_free(row_list *list) { release(list->items); }

static bool list_lone_steps(const table *t, const method *m, row_list *found, failure *why) {
    const double *tec = table_values(t, &COLUMN_TEC);
    for (size_t s = 0; s < t->series.count; s++) {
        const series *link = &t->series.items[s];
        for (size_t row = link->first; row + 1 < link->first + link->count; row++)
            if (fabs(tec[row + 1] - tec[row]) >= m->step_tecu &&
                is_lone_step(t, link, row, m->step_ratio) && !LIST_ADD(found, row, why))
                return false;
    }
    return true;
}

static void tell_of_lone_steps(table *t, const row_list *steps, bool rejected) {
    const double *tec = table_values(t, &COLUMN_TEC);
    size_t largest = steps->items[0];
    for (size_t i = 1; i < steps->count; i++) {
        size_t row = steps->items[i];
        if (fabs(tec[row + 1] - tec[row]) > fabs(tec[largest + 1] - tec[largest]))
            largest = row;
    }
    bool one = steps->count == 1;
    notice(&t->notes, IONTURB_MESSAGE_NOTICE,
           "%s lone step%s in TEC (%s%.2f TECU on PRN %d at %s UT) may be %s; %s",
           with_commas(steps->count).text, one ? "" : "s",
           one ? "" : "the largest: ", tec[largest + 1] - tec[largest],
           series_of_row(t, largest)->link.number, format_clock(time_of_row(t, largest)).text,
           one ? "a cycle slip" : "cycle slips",
           rejected ? "such rates are left out"
                    : "such steps raise ROTI, unless --reject-steps leaves their rates out");
}

static int compare_rows(const void *a, const void *b) {
    return COMPARE(*(const size_t *)a, *(const size_t *)b);
}

static bool find_lone_steps(const derive_context *with, table *t, failure *why) {
    SCOPED(row_list) steps = {0};
    if (!list_lone_steps(t, with->method, &steps, why))
        return false;
    const double *tec = table_values(t, &COLUMN_TEC);
    double *slip_tecu = table_values(t, &COLUMN_SLIP);
    for (size_t row = 0; slip_tecu && row < t->rows; row++)
        slip_tecu[row] = NAN;
    for (size_t i = 0; i < steps.count; i++) {
        size_t row = steps.items[i];
        if (slip_tecu)
            slip_tecu[row] = tec[row + 1] - tec[row];
        if (with->method->reject_steps && !LIST_ADD(&t->cuts, row, why))
            return false;
    }
    LIST_SORT(&t->cuts, compare_rows);
    if (steps.count)
        tell_of_lone_steps(t, &steps, with->method->reject_steps);
    return true;
}

static bool lacks_slips(const method *m, const product *p) {
    return p->shape == SHAPE_LINKS && !has_own_slips(m, p);
}

const derivation FIND_LONE_STEPS = {"indices", .needs = COLUMNS(&COLUMN_TEC),
                                    .gives = COLUMNS(&COLUMN_SLIP), .compute = find_lone_steps,
                                    .is_due = lacks_slips};
