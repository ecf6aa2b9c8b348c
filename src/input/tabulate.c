#include "input/tabulate.h"

#include <string.h>

static bool group_by_link(const records *r, table *t, failure *why) {
    record_links links = links_of(r);
    size_t next[MOST_LINKS] = {0}, first = 0;
    if (!(t->row_by_time = allocate(t->rows, sizeof *t->row_by_time, why)))
        return false;
    for (size_t i = 0; i < t->rows; i++)
        next[link_rank_at(links, i)]++;
    for (int rank = 0; rank < MOST_LINKS; rank++) {
        size_t count = next[rank];
        if (count && !LIST_ADD(&t->series, ((series){link_of_rank(rank), first, count}), why))
            return false;
        next[rank] = first;
        first += count;
    }
    for (size_t i = 0; i < t->rows; i++)
        t->row_by_time[i] = (uint32_t)next[link_rank_at(links, i)]++;
    return true;
}

/* An epoch is a run of records with one time and one place. Packs the first record of each to the
 * front of the arrays. */
static bool find_epochs(table *t, failure *why) {
    LIST(double *) shared = {0};
    bool ok = (t->epoch_of_row = allocate(t->rows, sizeof *t->epoch_of_row, why));
    for (size_t c = 0; ok && c < t->stored.count; c++)
        ok = !t->stored.items[c].of->of_epoch || LIST_ADD(&shared, t->stored.items[c].values, why);
    for (size_t i = 0; ok && i < t->rows; i++) {
        bool is_new = !i || t->epoch_us[t->epochs - 1] != t->epoch_us[i];
        for (size_t c = 0; !is_new && c < shared.count; c++)
            is_new = shared.items[c][t->epochs - 1] != shared.items[c][i];
        if (is_new) {
            t->epoch_us[t->epochs] = t->epoch_us[i];
            for (size_t c = 0; c < shared.count; c++)
                shared.items[c][t->epochs] = shared.items[c][i];
            t->epochs++;
        }
        t->epoch_of_row[t->row_by_time[i]] = (uint32_t)t->epochs - 1;
    }
    release(shared.items);
    return ok;
}

INLINE void scatter(const double *from, size_t width, const uint32_t *row, size_t count,
                    double *to) {
    for (size_t i = 0; i < count; i++)
        memcpy(to + row[i] * width, from + i * width, width * sizeof *to);
}

/* An epoch's column is trimmed; any other goes from the order of time into that of the links. */
static bool arrange_column(void *context, size_t item, failure *why) {
    const table *t = context;
    stored_column *c = &t->stored.items[item];
    double *arranged = c->of->of_epoch
                           ? reallocate(c->values, t->epochs, sizeof *arranged, why)
                           : allocate(t->rows, column_width(c->of) * sizeof *arranged, why);
    if (!arranged)
        return false;
    if (c->of->is_vector)
        scatter(c->values, 3, t->row_by_time, t->rows, arranged);
    else if (!c->of->of_epoch)
        scatter(c->values, 1, t->row_by_time, t->rows, arranged);
    if (!c->of->of_epoch)
        release(c->values);
    c->values = arranged;
    return true;
}

static bool arrange_links(table *t, team *workers, failure *why) {
    int64_t *trimmed =
        find_epochs(t, why) ? reallocate(t->epoch_us, t->epochs, sizeof *trimmed, why) : NULL;
    if (!trimmed)
        return false;
    t->epoch_us = trimmed;
    return parallel_for(workers, t->stored.count, arrange_column, t, why);
}

bool tabulate(records *r, team *workers, table *t, failure *why) {
    t->rows = r->count;
    t->simulated = r->simulated;
    release(take_column(&r->columns, &COLUMN_SPACECRAFT));
    if (t->shape == SHAPE_LINKS && !group_by_link(r, t, why))
        return false;
    t->epoch_us = r->time_us;
    t->stored = r->columns;
    *r = (records){0};
    if (t->shape == SHAPE_LINKS)
        return arrange_links(t, workers, why);
    t->epochs = t->rows;
    return LIST_ADD(&t->series, ((series){.count = t->rows}), why);
}
