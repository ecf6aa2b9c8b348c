/* The window's values are kept in two heaps, split at the quantile: the top of the lower heap and
 * the top of the upper one are the two values to interpolate between. Each row remembers its place
 * in its heap, so that it can be taken out when it leaves the window. */
#include "index/running_quantile.h"

#include <math.h>

#include "base/memory.h"

typedef struct {
    double key;
    size_t row;
} entry;

/* The smallest key is on top. */
typedef struct {
    entry *entries;
    size_t count;
    size_t *place_of_row;
} heap;

/* Keys are the values in `upper`, and their negatives in `lower`. */
typedef struct {
    heap lower, upper;
} split_window;

INLINE void put(heap *h, size_t place, entry e) {
    h->entries[place] = e;
    h->place_of_row[e.row] = place;
}

/* Fills the hole at `place` with `e`, moving it up or down to where it belongs. */
INLINE void settle(heap *h, size_t place, entry e) {
    while (place > 0 && e.key < h->entries[(place - 1) / 2].key) {
        put(h, place, h->entries[(place - 1) / 2]);
        place = (place - 1) / 2;
    }
    for (size_t child = 2 * place + 1; child < h->count; child = 2 * place + 1) {
        size_t sibling = MIN(child + 1, h->count - 1);
        child = h->entries[sibling].key < h->entries[child].key ? sibling : child;
        if (h->entries[child].key >= e.key)
            break;
        put(h, place, h->entries[child]);
        place = child;
    }
    put(h, place, e);
}

static void push(heap *h, entry e) {
    h->count++;
    settle(h, h->count - 1, e);
}

static void take_out(heap *h, size_t place) {
    h->count--;
    if (place < h->count)
        settle(h, place, h->entries[h->count]);
}

static void move_top(heap *from, heap *to) {
    entry top = from->entries[0];
    take_out(from, 0);
    push(to, (entry){-top.key, top.row});
}

static void enter(split_window *w, size_t row, double value) {
    if (w->upper.count && value >= w->upper.entries[0].key)
        push(&w->upper, (entry){value, row});
    else
        push(&w->lower, (entry){-value, row});
}

static void leave(split_window *w, size_t row) {
    size_t place = w->lower.place_of_row[row];
    bool is_lower = place < w->lower.count && w->lower.entries[place].row == row;
    take_out(is_lower ? &w->lower : &w->upper, place);
}

static double quantile_of(split_window *w, double share) {
    double rank = share * (double)(w->lower.count + w->upper.count - 1);
    size_t whole = (size_t)rank;
    while (w->lower.count > whole + 1)
        move_top(&w->lower, &w->upper);
    while (w->lower.count < whole + 1)
        move_top(&w->upper, &w->lower);
    double below = -w->lower.entries[0].key, fraction = rank - (double)whole;
    return fraction > 0 ? below + fraction * (w->upper.entries[0].key - below) : below;
}

static size_t most_rows_in_a_window(const placed_series *s, window w) {
    size_t most = 0;
    row_span rows = {0};
    for (size_t k = 0; k < s->count; k++) {
        rows = rows_around(s, rows, k, w);
        most = MAX(most, rows.end - rows.first);
    }
    return most;
}

bool running_quantile(placed_series s, window w, double share, double *quantile, failure *why) {
    size_t room = most_rows_in_a_window(&s, w);
    OWNED entry *entries = allocate(2 * room, sizeof *entries, why);
    OWNED size_t *place_of_row = allocate(s.count, sizeof *place_of_row, why);
    if (!entries || !place_of_row)
        return false;
    split_window split = {{entries, 0, place_of_row}, {entries + room, 0, place_of_row}};
    row_span held = {0};
    for (size_t k = 0; k < s.count; k++) {
        row_span wanted = rows_around(&s, held, k, w);
        for (size_t row = held.first; row < wanted.first; row++)
            if (!isnan(s.value[row]))
                leave(&split, row);
        for (size_t row = held.end; row < wanted.end; row++)
            if (!isnan(s.value[row]))
                enter(&split, row, s.value[row]);
        held = wanted;
        bool enough = (int64_t)(split.lower.count + split.upper.count) >= w.fewest;
        quantile[k] = enough ? quantile_of(&split, share) : NAN;
    }
    return true;
}
