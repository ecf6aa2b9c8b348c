/* The method on a caller's own arrays. */
#include <stdlib.h>

#include "api/entry.h"
#include "geo/magnetic.h"
#include "index/cadence.h"
#include "index/window.h"
#include "job/job.h"

/* From the first time on. A gap of over a century is shortened to that, so that any span fits. */
static int64_t *elapsed_us(const int64_t *unix_ms, size_t count, failure *why) {
    const int64_t longest_gap_ms = INT64_C(1) << 42;
    int64_t *us = allocate_zeroed(count, sizeof *us, why);
    for (size_t i = 1; us && i < count; i++) {
        us[i] = us[i - 1] + MIN(unix_ms[i] - unix_ms[i - 1], longest_gap_ms) * US_PER_MILLISECOND;
        if (us[i] > INT64_C(1) << 58) {
            release_at(&us);
            failure_set(why, IONTURB_ERROR_USAGE, "the times span more than 9,000 years");
        }
    }
    return us;
}

typedef struct {
    const int64_t *time_us;
    const double *values;
    size_t count;
    double window_s;      /* 0: the default */
    double *index, *rate; /* either may be NULL */
} index_request;

static double width_for(const index_request *r, cadence steps) {
    double default_s = method_of_the_paper().window_s;
    if (r->window_s > 0)
        return r->window_s;
    return window_fits(default_s, steps) ? default_s : ten_steps_s(steps);
}

/* A window is refused only if it fits no part. */
static bool review_steps(const index_request *r, const cadence_list *parts, messenger *messages,
                         failure *why) {
    failure too_short;
    size_t misfits = 0;
    for (size_t c = 0; c < parts->count; c++) {
        cadence steps = parts->items[c];
        double step_s = seconds_of(steps.step_us), width_s = width_for(r, steps);
        window w;
        if (steps.uneven)
            tell(messages, IONTURB_MESSAGE_NOTICE, UNEVEN_STEPS, step_s, 2 * step_s);
        if (!r->index || r->count < 2)
            continue;
        if (r->window_s == 0 && width_s != method_of_the_paper().window_s)
            tell(messages, IONTURB_MESSAGE_NOTICE, WINDOW_WIDENED, step_s, width_s);
        if (!window_of(width_s, steps, WINDOW_PAPER, &w, &too_short))
            misfits++;
    }
    if (misfits == parts->count)
        return FAIL_USAGE(why, "%s", too_short.message);
    if (misfits)
        tell(messages, IONTURB_MESSAGE_WARNING, "part of the index is missing: %s",
             too_short.message);
    return true;
}

static bool index_of_part(const index_request *r, cadence steps, size_t first, size_t count,
                          failure *why) {
    OWNED double *scratch = allocate(count, 3 * sizeof *scratch, why);
    if (!scratch)
        return false;
    double *finite = scratch, *unwanted = scratch + count;
    double *rate = r->rate ? r->rate + first : scratch + 2 * count;
    for (size_t i = 0; i < count; i++)
        finite[i] = isfinite(r->values[first + i]) ? r->values[first + i] : NAN;
    find_rates(r->time_us + first, finite, count, steps, rate);
    if (!r->index)
        return true;
    if (!window_fits(width_for(r, steps), steps)) {
        for (size_t i = 0; i < count; i++)
            r->index[first + i] = NAN;
        return true;
    }
    window w;
    window_results out = {r->index + first, unwanted, unwanted, unwanted};
    return window_of(width_for(r, steps), steps, WINDOW_PAPER, &w, why) &&
           slide_window(r->time_us + first, finite, rate, count, w, out, why);
}

static bool index_of(const index_request *r, handlers to, failure *why) {
    messenger messages;
    messenger_start(&messages, to, false);
    cadence_list parts = {0};
    bool ok = find_cadences(r->time_us, r->count, (const int64_t[]){0}, &parts, why) &&
              review_steps(r, &parts, &messages, why);
    for (size_t c = 0, end = 0; ok && c < parts.count; c++) {
        size_t first = end;
        end = end_of_cadence(&parts, c, r->time_us, first, r->count);
        ok = first == end || index_of_part(r, parts.items[c], first, end - first, why);
    }
    release(parts.items);
    return ok;
}

static bool check_window(double window_s, failure *why) {
    return (window_s > 0 && window_s <= 1e9) ||
           FAIL_USAGE(why, "the window must be a positive number of seconds");
}

static bool check_times(const int64_t *times, size_t count, int64_t farthest, const char *unit_name,
                        failure *why) {
    for (size_t i = 0; i < count; i++)
        if (times[i] < -farthest || times[i] > farthest || (i && times[i] <= times[i - 1]))
            return FAIL_USAGE(
                why, "times must be present and rise by at least 1 %s; element %zu does not",
                unit_name, i);
    return true;
}

ionturb_status ionturb_index(const int64_t *unix_ms, const double *values, size_t count,
                             double window_s, double *index, double *rate) {
    entry e = enter();
    if (!check_window(window_s, &e.why) ||
        !check_times(unix_ms, count, INT64_C(1) << 55, "ms", &e.why))
        return leave(&e, false);
    OWNED int64_t *time_us = elapsed_us(unix_ms, count, &e.why);
    index_request request = {time_us, values, count, window_s, index, rate};
    return leave(&e, time_us && index_of(&request, (handlers){0}, &e.why));
}

ionturb_status ionturb_index_us(const ionturb_options *options, const int64_t *unix_us,
                                const double *values, size_t count, double window_s, double *index,
                                double *rate) {
    entry e = enter();
    index_request request = {unix_us, values, count, window_s, index, rate};
    return leave(&e, (window_s == 0 || !index || check_window(window_s, &e.why)) &&
                         check_times(unix_us, count, INT64_C(1) << 58, "microsecond", &e.why) &&
                         index_of(&request, options ? options->to : (handlers){0}, &e.why));
}

typedef struct {
    int64_t unix_us;
    size_t index;
} dated;

typedef struct {
    const double *lat_deg, *lon_deg, *radius_km;
    double *qd_lat_deg, *qd_lon_deg, *mlt_h;
    const dated *points; /* those of the model's day */
    const magnetic_day *model;
} conversion;

static int compare_dated(const void *a, const void *b) {
    const dated *x = a, *y = b;
    return x->unix_us != y->unix_us ? COMPARE(x->unix_us, y->unix_us) : COMPARE(x->index, y->index);
}

static void convert(void *context, size_t first, size_t count) {
    const conversion *c = context;
    for (size_t at = first; at < first + count; at += QD_BATCH) {
        size_t batch = MIN(first + count - at, QD_BATCH);
        int64_t unix_us[QD_BATCH];
        double in[3][QD_BATCH], out[3][QD_BATCH];
        for (size_t i = 0; i < batch; i++) {
            size_t from = c->points[at + i].index;
            unix_us[i] = c->points[at + i].unix_us;
            in[0][i] = c->lat_deg[from];
            in[1][i] = c->lon_deg[from];
            in[2][i] = c->radius_km[from];
        }
        magnetic_coordinates(c->model, unix_us, in[0], in[1], in[2], batch, out[0], out[1], out[2]);
        for (size_t i = 0; i < batch; i++) {
            size_t to = c->points[at + i].index;
            c->qd_lat_deg[to] = out[0][i];
            c->qd_lon_deg[to] = out[1][i];
            c->mlt_h[to] = out[2][i];
        }
    }
}

static bool convert_by_day(job *j, const int64_t *times, int64_t us_per_unit, size_t count,
                           conversion c, failure *why) {
    OWNED dated *points = allocate(count, sizeof *points, why);
    size_t usable = 0;
    if (!points)
        return false;
    for (size_t i = 0; i < count; i++) {
        if (c.radius_km[i] <= LOWEST_RADIUS_KM ||
            (c.radius_km[i] >= HIGHEST_RADIUS_KM && isfinite(c.radius_km[i])))
            return FAIL_USAGE(why, "element %zu: %g is no distance from the Earth's centre in km",
                              i, c.radius_km[i]);
        if (fabs(c.lat_deg[i]) > 90)
            return FAIL_USAGE(why, "element %zu: %g is no latitude", i, c.lat_deg[i]);
        if (times[i] != TIME_MISSING &&
            (llabs(times[i]) > INT64_MAX / us_per_unit || !time_is_valid(times[i] * us_per_unit)))
            return FAIL_USAGE(why, "element %zu: the time is outside the years 1900 to 2199", i);
        c.qd_lat_deg[i] = c.qd_lon_deg[i] = c.mlt_h[i] = NAN;
        if (times[i] != TIME_MISSING)
            points[usable++] = (dated){times[i] * us_per_unit, i};
    }
    qsort(points, usable, sizeof *points, compare_dated);
    for (size_t first = 0, end = 0; first < usable; first = end) {
        int day = day_of_time(points[first].unix_us);
        while (end < usable && day_of_time(points[end].unix_us) == day)
            end++;
        SCOPED(magnetic_day) model = {0};
        c.points = points + first;
        c.model = &model;
        if (!magnetic_day_prepare(&model, j->igrf, day, end - first >= POINTS_WORTH_A_TABLE,
                                  &j->workers, why) ||
            !parallel_stretches(&j->workers, end - first, convert, &c, why))
            return false;
    }
    if (usable && decimal_year(day_of_time(points[usable - 1].unix_us)) > igrf_last_year(j->igrf))
        tell(&j->messages, IONTURB_MESSAGE_WARNING, IGRF_EXTRAPOLATED, igrf_last_year(j->igrf));
    return true;
}

static ionturb_status magnetic_of(const ionturb_options *options, const int64_t *times,
                                  int64_t us_per_unit, size_t count, conversion c) {
    entry e = enter();
    SCOPED(job) j = {0};
    return leave(&e, job_start(&j, options, FOR_ANYTHING, &e.why) &&
                         convert_by_day(&j, times, us_per_unit, count, c, &e.why));
}

ionturb_status ionturb_magnetic(const ionturb_options *options, const int64_t *unix_ms,
                                const double *lat_geocentric_deg, const double *lon_deg,
                                const double *radius_km, size_t count, double *qd_lat_deg,
                                double *qd_lon_deg, double *mlt_h) {
    conversion c = {lat_geocentric_deg, lon_deg, radius_km, qd_lat_deg, qd_lon_deg, mlt_h};
    return magnetic_of(options, unix_ms, US_PER_MILLISECOND, count, c);
}

ionturb_status ionturb_magnetic_us(const ionturb_options *options, const int64_t *unix_us,
                                   const double *lat_geocentric_deg, const double *lon_deg,
                                   const double *radius_km, size_t count, double *qd_lat_deg,
                                   double *qd_lon_deg, double *mlt_h) {
    conversion c = {lat_geocentric_deg, lon_deg, radius_km, qd_lat_deg, qd_lon_deg, mlt_h};
    return magnetic_of(options, unix_us, 1, count, c);
}
