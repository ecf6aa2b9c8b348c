/* Running quantiles and structure functions on a caller's own arrays. */
#include <math.h>

#include "api/entry.h"
#include "index/running_quantile.h"
#include "index/structure_function.h"

#define LONGEST_SPAN_S 1e9
#define LATEST_US (INT64_C(1) << 57) /* 4,500 years from 1970 */
#define HIGHEST_ORDER 20

typedef struct {
    const int64_t *unix_us;
    const double *values;
    size_t count;
    double window_s;
    double share, order, shortest_lag_s, longest_lag_s; /* whichever the work needs */
    double *results[2];                                 /* the second may be NULL */
} request;

/* Samples that have one step, and where their results start. */
typedef struct {
    placed_series series;
    cadence step;
    size_t first;
} part;

/* Fails with IONTURB_ERROR_INPUT if the step does not suit the request. */
typedef bool part_work(const request *r, const part *p, failure *why);

static bool check_span(double span_s, const char *what, failure *why) {
    return (span_s > 0 && span_s <= LONGEST_SPAN_S) ||
           FAIL_USAGE(why, "%s must be a positive number of seconds", what);
}

static bool check_times(const int64_t *unix_us, size_t count, failure *why) {
    for (size_t i = 0; i < count; i++)
        if (unix_us[i] < -LATEST_US || unix_us[i] > LATEST_US ||
            (i && unix_us[i] <= unix_us[i - 1]))
            return FAIL_USAGE(why, "times must be present and rise; element %zu does not", i);
    return true;
}

static bool work_on_part(const request *r, cadence step, row_span rows, part_work *work,
                         failure *why) {
    size_t count = rows.end - rows.first;
    OWNED int64_t *place = allocate(count, sizeof *place, why);
    OWNED double *finite = allocate(count, sizeof *finite, why);
    if (!place || !finite)
        return false;
    place_samples(r->unix_us + rows.first, count, step, place);
    for (size_t i = 0; i < count; i++)
        finite[i] = isfinite(r->values[rows.first + i]) ? r->values[rows.first + i] : NAN;
    return work(r, &(part){{place, finite, count}, step, rows.first}, why);
}

/* A request is refused only if it suits no part. A single sample has no step, and fills no window.
 */
static bool work_on_parts(const request *r, part_work *work, failure *why) {
    if (!check_span(r->window_s, "the window", why) || !check_times(r->unix_us, r->count, why))
        return false;
    for (size_t k = 0; k < COUNT_OF(r->results) && r->results[k]; k++)
        for (size_t i = 0; i < r->count; i++)
            r->results[k][i] = NAN;
    if (r->count < 2)
        return true;
    cadence_list steps = {0};
    bool ok = find_cadences(r->unix_us, r->count, (const int64_t[]){0}, &steps, why),
         any_suits = false;
    row_span rows = {0};
    for (size_t c = 0; ok && c < steps.count; c++) {
        rows = (row_span){rows.end, end_of_cadence(&steps, c, r->unix_us, rows.end, r->count)};
        if (work_on_part(r, steps.items[c], rows, work, why))
            any_suits = true;
        else
            ok = why->status == IONTURB_ERROR_INPUT;
    }
    release(steps.items);
    return ok && (any_suits || FAIL_USAGE(why, "%s", why->message));
}

static bool quantile_of_part(const request *r, const part *p, failure *why) {
    window w;
    return window_of(r->window_s, p->step, WINDOW_PAPER, &w, why) &&
           running_quantile(p->series, w, r->share, r->results[0] + p->first, why);
}

ionturb_status ionturb_running_quantile(const int64_t *unix_us, const double *values, size_t count,
                                        double window_s, double share, double *quantile) {
    entry e = enter();
    request r = {unix_us, values, count, window_s, .share = share, .results = {quantile}};
    return leave(&e, ((share >= 0 && share <= 1) ||
                      FAIL_USAGE(&e.why, "the quantile must lie between 0 and 1")) &&
                         work_on_parts(&r, quantile_of_part, &e.why));
}

static bool function_of_part(const request *r, const part *p, failure *why) {
    lag_set lag;
    team alone;
    team_start(&alone, 1, NULL);
    return choose_lag(r->shortest_lag_s, r->window_s, p->step, &lag, why) &&
           structure_function(p->series, &lag, r->order, r->results[0] + p->first, &alone, why);
}

ionturb_status ionturb_structure_function(const int64_t *unix_us, const double *values,
                                          size_t count, double window_s, double lag_s, double order,
                                          double *mean_power) {
    entry e = enter();
    request r = {unix_us,
                 values,
                 count,
                 window_s,
                 .order = order,
                 .shortest_lag_s = lag_s,
                 .results = {mean_power}};
    return leave(&e,
                 ((order > 0 && order <= HIGHEST_ORDER) ||
                  FAIL_USAGE(&e.why, "the order must be above 0 and at most %d", HIGHEST_ORDER)) &&
                     check_span(lag_s, "the lag", &e.why) &&
                     work_on_parts(&r, function_of_part, &e.why));
}

static bool exponents_of_part(const request *r, const part *p, failure *why) {
    lag_set lags;
    team alone;
    team_start(&alone, 1, NULL);
    return choose_lags(r->shortest_lag_s, r->longest_lag_s, r->window_s, p->step, &lags, why) &&
           scaling_exponents(p->series, &lags, r->results[0] + p->first, r->results[1] + p->first,
                             &alone, why);
}

ionturb_status ionturb_scaling_exponents(const int64_t *unix_us, const double *values, size_t count,
                                         double window_s, double shortest_lag_s,
                                         double longest_lag_s, double *gamma1, double *gamma2) {
    entry e = enter();
    request r = {unix_us,
                 values,
                 count,
                 window_s,
                 .shortest_lag_s = shortest_lag_s,
                 .longest_lag_s = longest_lag_s,
                 .results = {gamma1, gamma2}};
    return leave(&e, check_span(shortest_lag_s, "a lag", &e.why) &&
                         check_span(longest_lag_s, "a lag", &e.why) &&
                         work_on_parts(&r, exponents_of_part, &e.why));
}
