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

static bool index_of(const int64_t *unix_ms, const double *values, size_t count, double window_s,
                     double *index, double *rate, failure *why) {
    if (!(window_s > 0 && window_s <= 1e9))
        return FAIL_USAGE(why, "the window must be a positive number of seconds");
    for (size_t i = 0; i < count; i++)
        if (llabs(MAX(unix_ms[i], -INT64_MAX)) > INT64_C(1) << 55 ||
            (i && unix_ms[i] <= unix_ms[i - 1]))
            return FAIL_USAGE(
                why, "times must be present and rise by at least 1 ms; element %zu does not", i);
    OWNED int64_t *time_us = elapsed_us(unix_ms, count, why);
    if (!time_us)
        return false;
    cadence_list found = {0};
    bool ok = find_cadences(time_us, count, (const int64_t[]){0}, &found, why);
    OWNED cadence *steps = found.items;
    OWNED double *scratch = allocate(count, 3 * sizeof *scratch, why);
    window w;
    if (!ok || !scratch)
        return false;
    if (!window_of(count < 2 ? 10 : window_s, steps[0].step_us, WINDOW_PAPER, &w, why))
        return FAIL_USAGE(why, "%s", why->message);
    double *finite = scratch, *unwanted = scratch + count;
    for (size_t i = 0; i < count; i++)
        finite[i] = isfinite(values[i]) ? values[i] : NAN;
    return slide_window(
        time_us, finite, count, w,
        (window_results){rate ? rate : unwanted + count, index, unwanted, unwanted, unwanted}, why);
}

ionturb_status ionturb_index(const int64_t *unix_ms, const double *values, size_t count,
                             double window_s, double *index, double *rate) {
    entry e = enter();
    return leave(&e, index_of(unix_ms, values, count, window_s, index, rate, &e.why));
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
            in[0][i] = c->lat_deg[from], in[1][i] = c->lon_deg[from], in[2][i] = c->radius_km[from];
        }
        magnetic_coordinates(c->model, unix_us, in[0], in[1], in[2], batch, out[0], out[1], out[2]);
        for (size_t i = 0; i < batch; i++) {
            size_t to = c->points[at + i].index;
            c->qd_lat_deg[to] = out[0][i], c->qd_lon_deg[to] = out[1][i], c->mlt_h[to] = out[2][i];
        }
    }
}

static bool convert_by_day(job *j, const int64_t *unix_ms, size_t count, conversion c,
                           failure *why) {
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
        if (unix_ms[i] != TIME_MISSING && (llabs(unix_ms[i]) > INT64_MAX / US_PER_MILLISECOND ||
                                           !time_is_valid(unix_ms[i] * US_PER_MILLISECOND)))
            return FAIL_USAGE(why, "element %zu: the time is outside the years 1900 to 2199", i);
        c.qd_lat_deg[i] = c.qd_lon_deg[i] = c.mlt_h[i] = NAN;
        if (unix_ms[i] != TIME_MISSING)
            points[usable++] = (dated){unix_ms[i] * US_PER_MILLISECOND, i};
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

ionturb_status ionturb_magnetic(const ionturb_options *options, const int64_t *unix_ms,
                                const double *lat_geocentric_deg, const double *lon_deg,
                                const double *radius_km, size_t count, double *qd_lat_deg,
                                double *qd_lon_deg, double *mlt_h) {
    entry e = enter();
    SCOPED(job) j = {0};
    conversion c = {lat_geocentric_deg, lon_deg, radius_km, qd_lat_deg,
                    qd_lon_deg,         mlt_h,   NULL,      NULL};
    return leave(&e, job_start(&j, options, FOR_ANYTHING, &e.why) &&
                         convert_by_day(&j, unix_ms, count, c, &e.why));
}
