/* Running sums that subtract what leaves the window lose digits for good. Here nothing is ever
 * subtracted. Each window is cut in two at a pivot row: sums over the older part come from a table
 * that was added up backwards from the pivot, sums over the newer part grow forwards from it. When
 * the window has left the pivot behind, its end becomes the next pivot. So each row is added twice,
 * whatever the width. */
#include "index/window.h"

#include <math.h>

#include "base/calendar.h"
#include "base/memory.h"
#include "index/cadence.h"

bool window_of(double width_s, int64_t step_us, window_rule rule, window *w, failure *why) {
    int64_t steps = llround(width_s * 1e3) * US_PER_MILLISECOND / step_us;
    int64_t half_width = (steps + (rule == WINDOW_TITIPY)) / 2;
    *w = (window){rule, step_us, half_width, steps / 2 + 1};
    return steps >= 2 || FAIL_INPUT(why,
                                    "a window of %g s is too short for data that come every %g s; "
                                    "it needs at least %g s",
                                    width_s, seconds_of(step_us), 2 * seconds_of(step_us));
}

/* Rates are summed as differences from the first one added, which lies in every window that uses
 * these sums. That keeps a large mean rate from swamping a small spread. */
typedef struct {
    double rate_count, origin, sum, sum_of_squares;
    double value_count, value_sum;
} sums;

INLINE void add_row(sums *s, double rate, double value) {
    if (!isnan(rate)) {
        s->origin = s->rate_count > 0 ? s->origin : rate;
        s->rate_count++;
        s->sum += rate - s->origin;
        s->sum_of_squares += (rate - s->origin) * (rate - s->origin);
    }
    if (!isnan(value)) {
        s->value_count++;
        s->value_sum += value;
    }
}

INLINE void put_statistics(const sums *older, const sums *newer, bool enough, window_results out,
                           size_t row) {
    double n = older->rate_count + newer->rate_count;
    double origin = newer->rate_count > 0 ? newer->origin : older->origin;
    double shift = older->rate_count > 0 ? older->origin - origin : 0;
    double sum = newer->sum + (older->sum + older->rate_count * shift);
    double squares = newer->sum_of_squares +
                     (older->sum_of_squares + shift * (2 * older->sum + older->rate_count * shift));
    double mean = sum / n, spread = squares - sum * mean;
    out.rate_count[row] = n;
    out.index[row] = enough && n > 1 ? sqrt(MAX(spread, 0) / (n - 1)) : NAN;
    out.mean_rate[row] = enough ? origin + mean : NAN;
    out.mean_value[row] =
        enough ? (older->value_sum + newer->value_sum) / (older->value_count + newer->value_count)
               : NAN;
}

/* Also numbers the time slots. Rounding each interval lets the clock drift without harm. */
static void find_rates(const int64_t *time_us, const double *value, size_t count, int64_t step_us,
                       double *rate, int64_t *slot) {
    double step_s = seconds_of(step_us);
    slot[0] = 0;
    for (size_t k = 0; k + 1 < count; k++) {
        int64_t interval_us = time_us[k + 1] - time_us[k];
        bool consecutive = is_one_step(interval_us, step_us);
        rate[k] = consecutive ? (value[k + 1] - value[k]) / step_s : NAN;
        slot[k + 1] = slot[k] + (consecutive ? 1 : (interval_us + step_us / 2) / step_us);
    }
    rate[count - 1] = NAN;
}

bool slide_window(const int64_t *time_us, const double *value, size_t count, window w,
                  window_results out, failure *why) {
    if (!count)
        return true;
    OWNED int64_t *slot = allocate(count, sizeof *slot, why);
    OWNED sums *before_pivot = NULL; /* [i] sums the i rows before the pivot */
    if (!slot)
        return false;
    find_rates(time_us, value, count, w.step_us, out.rate, slot);
    bool titipy = w.rule == WINDOW_TITIPY;
    size_t first = 0, end = 0, pivot = 0, added = 0, room = 0, margin = (size_t)w.half_width;
    sums after_pivot = {0};
    for (size_t k = 0; k < count; k++) {
        while (slot[first] < slot[k] - w.half_width)
            first++;
        while (end < count && slot[end] <= slot[k] + w.half_width)
            end++;
        size_t used_end = end - titipy;
        if (!k || first > pivot) {
            pivot = added = used_end;
            if (pivot - first >= room) {
                release(before_pivot);
                room = 2 * (pivot - first) + 1;
                if (!(before_pivot = allocate(room, sizeof *before_pivot, why)))
                    return false;
            }
            sums s = before_pivot[0] = after_pivot = (sums){0};
            for (size_t i = 1; i <= pivot - first; i++) {
                add_row(&s, out.rate[pivot - i], value[pivot - i]);
                before_pivot[i] = s;
            }
        }
        for (; added < used_end; added++)
            add_row(&after_pivot, out.rate[added], value[added]);
        const sums *older = &before_pivot[pivot - first];
        bool enough = titipy
                          ? (int64_t)(end - first) >= w.fewest && k >= margin && k + margin < count
                          : older->rate_count + after_pivot.rate_count >= (double)w.fewest;
        put_statistics(older, &after_pivot, enough, out, k);
    }
    return true;
}
