/* Running sums that subtract what leaves the window lose digits for good. Here nothing is ever
 * subtracted. Each window is cut in two at a pivot row: sums over the older part come from a table
 * that was added up backwards from the pivot, sums over the newer part grow forwards from it. When
 * the window has left the pivot behind, its end becomes the next pivot. So each row is added twice,
 * whatever the width. */
#include "index/window.h"

#include <math.h>

#include "base/calendar.h"

/* A step such as 1/6 s was rounded to microseconds, perhaps upwards: 10 s still hold 60 of them. */
static int64_t steps_in(double width_s, cadence steps) {
    int64_t width_us = llround(width_s * 1e6), whole = width_us / steps.step_us;
    bool was_rounded = steps.step_us % US_PER_MILLISECOND != 0;
    int64_t short_of_next_us = (whole + 1) * steps.step_us - width_us;
    return was_rounded && 2 * short_of_next_us <= whole + 1 ? whole + 1 : whole;
}

bool window_fits(double width_s, cadence steps) { return steps_in(width_s, steps) >= 2; }

double ten_steps_s(cadence steps) { return seconds_of(10 * steps.step_us); }

bool window_of(double width_s, cadence steps, window_rule rule, window *w, failure *why) {
    int64_t count = steps_in(width_s, steps);
    int64_t j = rule == WINDOW_TITIPY ? (count + 1) / 2 : count / 2;
    /* From t - jδt to t + jδt, with the leeway that a step has. */
    int64_t reach = steps.uneven ? j * steps.step_us + steps.step_us / 10 : j;
    *w = (window){rule, steps, .half_width = j, .fewest = count / 2 + 1, .reach = reach};
    return window_fits(width_s, steps) ||
           FAIL_INPUT(why,
                      "a window of %g s is too short for data that come every %g s; "
                      "it needs at least %g s",
                      width_s, seconds_of(steps.step_us), 2 * seconds_of(steps.step_us));
}

void find_rates(const int64_t *time_us, const double *value, size_t count, cadence steps,
                double *rate) {
    double step_s = seconds_of(steps.step_us);
    for (size_t k = 0; k + 1 < count; k++) {
        int64_t interval_us = time_us[k + 1] - time_us[k];
        double interval_s = steps.uneven ? seconds_of(interval_us) : step_s;
        rate[k] =
            are_consecutive(interval_us, steps) ? (value[k + 1] - value[k]) / interval_s : NAN;
    }
    if (count)
        rate[count - 1] = NAN;
}

/* Rates are summed as differences from the first one added, which lies in every window that uses
 * these sums. That keeps a large mean rate from swamping a small spread. */
typedef struct {
    double rate_count, origin, sum, sum_of_squares;
    double value_count, value_sum;
} sums;

/* `value` is NULL if its mean is not wanted. */
INLINE void add_row(sums *s, const double *rates, const double *value, size_t row) {
    double rate = rates[row];
    if (!isnan(rate)) {
        s->origin = s->rate_count > 0 ? s->origin : rate;
        s->rate_count++;
        s->sum += rate - s->origin;
        s->sum_of_squares += (rate - s->origin) * (rate - s->origin);
    }
    if (value && !isnan(value[row])) {
        s->value_count++;
        s->value_sum += value[row];
    }
}

/* With d = rate - origin, equation 2 is origin + sum(d) / N, and the sum in equation 3 is
 * sum(d^2) - sum(d)^2 / N. The older part's d are first shifted to the newer part's origin:
 * sum((d + shift)^2) = sum(d^2) + shift (2 sum(d) + n shift). */
INLINE void put_statistics(const sums *older, const sums *newer, bool enough, window_results out,
                           size_t row) {
    double n = older->rate_count + newer->rate_count;
    double origin = newer->rate_count > 0 ? newer->origin : older->origin;
    double shift = older->rate_count > 0 ? older->origin - origin : 0;
    double sum = newer->sum + (older->sum + older->rate_count * shift);
    double squares = newer->sum_of_squares +
                     (older->sum_of_squares + shift * (2 * older->sum + older->rate_count * shift));
    double mean = sum / n, spread = squares - sum * mean;
    out.index[row] = enough && n > 1 ? sqrt(MAX(spread, 0) / (n - 1)) : NAN;
    if (!out.mean_value)
        return;
    out.rate_count[row] = n;
    out.mean_rate[row] = enough ? origin + mean : NAN;
    out.mean_value[row] =
        enough ? (older->value_sum + newer->value_sum) / (older->value_count + newer->value_count)
               : NAN;
}

typedef struct {
    size_t pivot;
    sums *before; /* [i] sums the i rows before the pivot */
    size_t room;
} older_part;

static void older_part_free(older_part *older) { release(older->before); }

INLINE bool move_pivot(older_part *older, const double *value, const double *rate, size_t first,
                       size_t pivot, failure *why) {
    if (pivot - first >= older->room) {
        release(older->before);
        older->room = 2 * (pivot - first) + 1;
        older->before = allocate(older->room, sizeof *older->before, why);
        if (!older->before)
            return false;
    }
    older->pivot = pivot;
    sums s = {0};
    older->before[0] = s;
    for (size_t i = 1; i <= pivot - first; i++) {
        add_row(&s, rate, value, pivot - i);
        older->before[i] = s;
    }
    return true;
}

INLINE bool slide(const int64_t *place, const double *value, const double *rate, size_t count,
                  window w, window_results out, failure *why) {
    bool titipy = w.rule == WINDOW_TITIPY;
    size_t first = 0, end = 0, added = 0, margin = (size_t)w.half_width;
    SCOPED(older_part) older = {0};
    sums newer = {0};
    for (size_t k = 0; k < count; k++) {
        while (place[first] < place[k] - w.reach)
            first++;
        while (end < count && place[end] <= place[k] + w.reach)
            end++;
        size_t used_end = titipy ? end - 1 : end; /* the last row's rate leads out of the window */
        if (k == 0 || first > older.pivot) {
            if (!move_pivot(&older, value, rate, first, used_end, why))
                return false;
            newer = (sums){0};
            added = used_end;
        }
        for (; added < used_end; added++)
            add_row(&newer, rate, value, added);
        const sums *before = &older.before[older.pivot - first];
        bool enough = titipy
                          ? (int64_t)(end - first) >= w.fewest && k >= margin && k + margin < count
                          : before->rate_count + newer.rate_count >= (double)w.fewest;
        put_statistics(before, &newer, enough, out, k);
    }
    return true;
}

/* Each call of `slide` is compiled for its own case, and the index alone takes far less. */
VECTORISED static bool slide_over_places(const int64_t *place, const double *value,
                                         const double *rate, size_t count, window w,
                                         window_results out, failure *why) {
    return out.mean_value ? slide(place, value, rate, count, w, out, why)
                          : slide(place, NULL, rate, count, w, (window_results){out.index}, why);
}

bool slide_window(const int64_t *time_us, const double *value, const double *rate, size_t count,
                  window w, window_results out, failure *why) {
    OWNED int64_t *place = allocate(count, sizeof *place, why);
    if (!place)
        return false;
    place_samples(time_us, count, w.steps, place);
    return slide_over_places(place, value, rate, count, w, out, why);
}
