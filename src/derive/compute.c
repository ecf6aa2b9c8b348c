/* The indices and the magnetic coordinates of a table. */
#include "derive/compute.h"

#include <string.h>

static const int64_t NATIVE_STEPS_US[PRODUCT_COUNT][3] = {{500000}, {1000000, SLOW_TEC_STEP_US}};

/* The columns that follow from one measured quantity, and where it was measured. */
typedef struct {
    column_id value, rate, index, mean_rate, gradient, mean_value, rate_count;
    column_id lat, lon, radial;
    double radius_scale, radius_offset_km;
} derivation;

#define AT_SATELLITE COLUMN_LAT, COLUMN_LON, COLUMN_RADIUS, 1e-3, 0
#define AT_PIERCE_POINT COLUMN_IPP_LAT, COLUMN_IPP_LON, COLUMN_IPP_HEIGHT, 1, EARTH_RADIUS_KM

static const derivation OF_NE = {COLUMN_NE,          COLUMN_ROD,     COLUMN_RODI,  COLUMN_MEAN_ROD,
                                 COLUMN_NE_GRADIENT, COLUMN_MEAN_NE, COLUMN_N_ROD, AT_SATELLITE};
static const derivation OF_TE = {COLUMN_TE,        COLUMN_ROTE,        COLUMN_ROTEI,
                                 COLUMN_MEAN_ROTE, COLUMN_TE_GRADIENT, COLUMN_MEAN_TE,
                                 COLUMN_N_ROTE,    AT_SATELLITE};
static const derivation OF_TEC = {COLUMN_ABS_STEC, COLUMN_ROT,          COLUMN_ROTI,
                                  COLUMN_MEAN_ROT, COLUMN_TEC_GRADIENT, COLUMN_MEAN_TEC,
                                  COLUMN_N_ROT,    AT_PIERCE_POINT};

double window_width_s(const method *m, product kind, int64_t step_us) {
    if (kind == PRODUCT_TEC && !isnan(m->tec_window_s))
        return m->tec_window_s;
    return kind == PRODUCT_TEC && step_us == SLOW_TEC_STEP_US ? 10 * m->window_s : m->window_s;
}

static bool window_for(const table *t, const method *m, int64_t step_us, window *w, failure *why) {
    return window_of(window_width_s(m, t->kind, step_us), step_us, m->rule, w, why) ||
           FAIL_INPUT(why, "%s %s: %s (%s)", format_day_name(t->day, t->satellite).text,
                      PRODUCT_NAMES[t->kind], why->message,
                      t->kind == PRODUCT_LP ? "--window" : "--tec-window");
}

static bool review_cadences(table *t, const method *m, failure *why) {
    for (size_t i = 0; i < t->cadences.count; i++) {
        cadence c = t->cadences.items[i];
        double step_s = (double)c.step_us / 1e6, width_s = window_width_s(m, t->kind, c.step_us);
        window w;
        if (!window_for(t, m, c.step_us, &w, why))
            return false;
        if (i)
            notice(&t->notes, IONTURB_MESSAGE_NOTICE,
                   "the %s step changes to %g s at %s UT; windows do not cross that time",
                   PRODUCT_NAMES[t->kind], step_s, format_clock(c.from_us).text);
        if (c.step_us != NATIVE_STEPS_US[t->kind][0])
            notice(&t->notes, IONTURB_MESSAGE_NOTICE,
                   "%s data come every %g s, not %g s; with a window of %g s the index measures "
                   "larger scales",
                   PRODUCT_NAMES[t->kind], step_s, (double)NATIVE_STEPS_US[t->kind][0] / 1e6,
                   width_s);
    }
    return true;
}

typedef struct {
    table *t;
    const method *m;
    derivation of[2];
    size_t quantities;
} index_job;

static void add_gradients(const table *t, const derivation *d, size_t first, size_t count,
                          int64_t step_us) {
    double *gradient = t->values[d->gradient] + first;
    const double *rate = t->values[d->rate] + first;
    arcs_to_next_km(t->values[d->lat] + first, t->values[d->lon] + first,
                    t->values[d->radial] + first, d->radius_scale, d->radius_offset_km, count,
                    gradient);
    for (size_t i = 0; i < count; i++)
        gradient[i] = gradient[i] > 0 ? rate[i] * ((double)step_us / 1e6) / gradient[i] : NAN;
}

static bool derive_series(void *context, size_t item, failure *why) {
    const index_job *job = context;
    const table *t = job->t;
    const derivation *d = &job->of[item % job->quantities];
    series s = t->series[item / job->quantities];
    bool all = !job->m->only_binned;
    OWNED int64_t *time_us = allocate(s.count, sizeof *time_us, why);
    OWNED double *unwanted = allocate(all ? 0 : 2 * s.count, sizeof *unwanted, why);
    if (!time_us || !unwanted)
        return false;
    for (size_t i = 0; i < s.count; i++)
        time_us[i] = time_of_row(t, s.first + i);
    for (size_t c = 0, begin = 0, end = 0; c < t->cadences.count; c++, begin = end) {
        int64_t until_us = c + 1 < t->cadences.count ? t->cadences.items[c + 1].from_us : INT64_MAX;
        while (end < s.count && time_us[end] < until_us)
            end++;
        size_t first = s.first + begin;
        double *const *v = t->values, *spare = unwanted + (all ? 0 : s.count);
        window_results out = {unwanted, v[d->index] + first, spare, spare, spare};
        if (all)
            out = (window_results){v[d->rate] + first, out.index, v[d->mean_rate] + first,
                                   v[d->mean_value] + first, v[d->rate_count] + first};
        window w;
        if (!window_for(t, job->m, t->cadences.items[c].step_us, &w, why) ||
            !slide_window(time_us + begin, v[d->value] + first, end - begin, w, out, why))
            return false;
        if (all)
            add_gradients(t, d, first, end - begin, w.step_us);
    }
    return true;
}

bool add_indices(table *t, const method *m, team *workers, failure *why) {
    index_job job = {t, m, {OF_NE, OF_TE}, 2};
    if (t->kind == PRODUCT_TEC) {
        job = (index_job){t, m, {OF_TEC}, 1};
        job.of[0].value += m->tec;
    }
    if (!find_cadences(t->epoch_us, t->epochs, NATIVE_STEPS_US[t->kind], &t->cadences, why) ||
        !review_cadences(t, m, why))
        return false;
    for (const derivation *d = job.of; d < job.of + job.quantities; d++)
        if (!ADD_COLUMNS(t, why, d->index) ||
            (!m->only_binned && !ADD_COLUMNS(t, why, d->rate, d->mean_rate, d->gradient,
                                             d->mean_value, d->rate_count)))
            return false;
    return parallel_for(workers, t->series_count * job.quantities, derive_series, &job, why);
}

typedef struct {
    const table *t;
    const method *m;
    const magnetic_day *model;
    const derivation *place;
    column_id qd_lat, qd_lon, mlt;
} magnetic_job;

static void locate(void *context, size_t first, size_t count) {
    const magnetic_job *job = context;
    const derivation *place = job->place;
    double *const *v = job->t->values;
    for (size_t at = first; at < first + count; at += QD_BATCH) {
        size_t batch = MIN(first + count - at, QD_BATCH);
        int64_t time_us[QD_BATCH];
        double lat_deg[QD_BATCH], radius_km[QD_BATCH], unwanted[QD_BATCH];
        for (size_t i = 0; i < batch; i++) {
            time_us[i] = place == &OF_TEC ? time_of_row(job->t, at + i) : job->t->epoch_us[at + i];
            lat_deg[i] = v[place->lat][at + i];
            radius_km[i] = place->radius_offset_km + place->radius_scale * v[place->radial][at + i];
        }
        for (size_t i = 0; job->m->geodetic_mix_up && i < batch; i++) {
            vec3 p = position_of_geodetic_km(direction_of(lat_deg[i], 0),
                                             radius_km[i] - EARTH_RADIUS_KM);
            lat_deg[i] = latitude_deg(p);
            radius_km[i] = norm(p);
        }
        magnetic_coordinates(job->model, time_us, lat_deg, v[place->lon] + at, radius_km, batch,
                             v[job->qd_lat] + at, v[job->qd_lon] ? v[job->qd_lon] + at : unwanted,
                             v[job->mlt] + at);
    }
}

static bool locate_all(table *t, magnetic_job job, size_t count, team *workers, failure *why) {
    return ADD_COLUMNS(t, why, job.qd_lat, job.mlt) &&
           (job.m->only_binned || ADD_COLUMNS(t, why, job.qd_lon)) &&
           parallel_stretches(workers, count, locate, &job, why);
}

bool add_magnetic(table *t, const method *m, const magnetic_day *model, team *workers,
                  failure *why) {
    magnetic_job satellite = {t, m, model, &OF_NE, COLUMN_QD_LAT, COLUMN_QD_LON, COLUMN_MLT};
    magnetic_job pierce = {
        t, m, model, &OF_TEC, COLUMN_IPP_QD_LAT, COLUMN_IPP_QD_LON, COLUMN_IPP_MLT};
    bool is_tec = t->kind == PRODUCT_TEC;
    return ((is_tec && m->only_binned) || locate_all(t, satellite, t->epochs, workers, why)) &&
           (!is_tec || locate_all(t, pierce, t->rows, workers, why));
}
