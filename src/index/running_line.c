/* As in window.c, nothing is ever subtracted: a window is the union of the rows before a pivot,
 * from a table that was built backwards, and of those after it. */
#include "index/running_line.h"

#include <math.h>

#include "base/memory.h"

/* The sums of products are taken about the means. */
typedef struct {
    double count, mean_x, mean_y, xx, xy, yy;
} moments;

/* Chan, Golub and LeVeque (1983), for two variables. */
INLINE moments united(moments a, moments b) {
    if (a.count == 0 || b.count == 0)
        return a.count == 0 ? b : a;
    double count = a.count + b.count, share_of_b = b.count / count, weight = a.count * share_of_b;
    double dx = b.mean_x - a.mean_x, dy = b.mean_y - a.mean_y;
    return (moments){.count = count,
                     .mean_x = a.mean_x + share_of_b * dx,
                     .mean_y = a.mean_y + share_of_b * dy,
                     .xx = a.xx + b.xx + weight * dx * dx,
                     .xy = a.xy + b.xy + weight * dx * dy,
                     .yy = a.yy + b.yy + weight * dy * dy};
}

INLINE moments with_point(moments m, double x, double y) {
    return isnan(x) || isnan(y) ? m : united(m, (moments){.count = 1, .mean_x = x, .mean_y = y});
}

INLINE void put_line(moments m, window w, line_results out, size_t row) {
    bool fits = m.count >= (double)w.fewest && m.xx > 0;
    double slope = fits ? m.xy / m.xx : NAN, unexplained = m.yy - slope * m.xy;
    if (out.slope)
        out.slope[row] = slope;
    if (out.rms_residual)
        out.rms_residual[row] = fits ? sqrt(MAX(unexplained, 0) / m.count) : NAN;
}

typedef LIST(moments) moments_list;

static void moments_list_free(moments_list *list) { release(list->items); }

/* Item i holds the last i of the rows. */
static bool tabulate_backwards(const double *x, const double *y, row_span rows, moments_list *table,
                               failure *why) {
    size_t count = rows.end - rows.first + 1;
    if (count > table->capacity) {
        release(table->items);
        table->capacity = 2 * count;
        table->items = allocate(table->capacity, sizeof *table->items, why);
    }
    if (!table->items)
        return false;
    table->items[0] = (moments){0};
    for (size_t i = 1; i < count; i++)
        table->items[i] = with_point(table->items[i - 1], x[rows.end - i], y[rows.end - i]);
    return true;
}

bool running_line(placed_series s, const double *x, window w, line_results out, failure *why) {
    SCOPED(moments_list) before_pivot = {0};
    moments after_pivot = {0};
    row_span rows = {0};
    size_t pivot = 0, added = 0;
    for (size_t k = 0; k < s.count; k++) {
        rows = rows_around(&s, rows, k, w);
        if (k == 0 || rows.first > pivot) {
            pivot = added = rows.end;
            after_pivot = (moments){0};
            if (!tabulate_backwards(x, s.value, rows, &before_pivot, why))
                return false;
        }
        for (; added < rows.end; added++)
            after_pivot = with_point(after_pivot, x[added], s.value[added]);
        put_line(united(before_pivot.items[pivot - rows.first], after_pivot), w, out, k);
    }
    return true;
}
