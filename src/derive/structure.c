#include "derive/structure.h"

#include <math.h>

#include "derive/track.h"

const column COLUMN_NE_BACKGROUND = {"Ne_background",
                                     &UNIT_DENSITY,
                                     2,
                                     "Background density: a low percentile in a long window",
                                     .title = "Background density",
                                     .logarithmic = true,
                                     .scale = {4, 6},
                                     .threshold = 5e5};
const column COLUMN_NE_FOREGROUND = {"Ne_foreground",
                                     &UNIT_DENSITY,
                                     2,
                                     "Foreground density: the median in a short window",
                                     .title = "Foreground density",
                                     .logarithmic = true,
                                     .scale = {4, 6},
                                     .threshold = 5e5};
const column COLUMN_DNE_10S = {"dNe_10s", &UNIT_DENSITY, 2,
                               "Density less its median in a window, as a rule of 10 s",
                               .scale = {-5e3, 5e3}};
const column COLUMN_DNE_20S = {"dNe_20s", &UNIT_DENSITY, 2,
                               "Density less its median in a window, as a rule of 20 s",
                               .scale = {-1e4, 1e4}};
const column COLUMN_DNE_40S = {"dNe_40s", &UNIT_DENSITY, 2,
                               "Density less its median in a window, as a rule of 40 s",
                               .scale = {-2e4, 2e4}};
const column COLUMN_NE_GRAD_20KM = {"Ne_grad_20km", &UNIT_DENSITY_SLOPE, 3,
                                    "Slope of the density along the track, as a rule in 2 s",
                                    .scale = {-500, 500}};
const column COLUMN_NE_GRAD_50KM = {"Ne_grad_50km", &UNIT_DENSITY_SLOPE, 3,
                                    "Slope of the density along the track, as a rule in 6 s",
                                    .scale = {-500, 500}};
const column COLUMN_NE_GRAD_100KM = {"Ne_grad_100km", &UNIT_DENSITY_SLOPE, 3,
                                     "Slope of the density along the track, as a rule in 13 s",
                                     .scale = {-500, 500}};
const column COLUMN_NE_RMS = {"Ne_rms",
                              &UNIT_DENSITY,
                              2,
                              "RMS residual of the density from a straight line in a window",
                              .logarithmic = true,
                              .scale = {1, 5},
                              .threshold = 1e4};
const column COLUMN_SEVERITY = {"severity",
                                &UNIT_NONE,
                                0,
                                "Class of RODI times Ne_rms, from 1 to 8",
                                .title = "Severity",
                                .scale = {1, 8},
                                .threshold = 5};

/* How one column is worked out. */
typedef struct recipe recipe;
struct recipe {
    const column *gives;
    bool (*compute)(const ruled_track *ruled, const recipe *r, double *out, failure *why);
    double width_s, share;
};

static bool quantile(const ruled_track *ruled, const recipe *r, double *out, failure *why) {
    return density_quantile(ruled, r->width_s, r->share, out, why);
}

static bool less_median(const ruled_track *ruled, const recipe *r, double *out, failure *why) {
    if (!density_quantile(ruled, r->width_s, 0.5, out, why))
        return false;
    for (size_t row = 0; row < ruled->along.count; row++)
        out[row] = ruled->along.values[TRACK_DENSITY][row] - out[row];
    return true;
}

static bool slope(const ruled_track *ruled, const recipe *r, double *out, failure *why) {
    return density_line(ruled, r->width_s, (line_results){.slope = out}, why);
}

/* After Huang et al. (2014). */
static bool rms_residual(const ruled_track *ruled, const recipe *r, double *out, failure *why) {
    return density_line(ruled, r->width_s, (line_results){.rms_residual = out}, why);
}

typedef struct {
    const table *t;
    const recipe *recipes;
    ruled_track ruled;
} structure_job;

static void structure_job_free(structure_job *job) { ruled_track_free(&job->ruled); }

static bool follow_recipe(void *context, size_t item, failure *why) {
    const structure_job *job = context;
    const recipe *r = &job->recipes[item];
    const track *along = &job->ruled.along;
    double *values = table_values(job->t, r->gives);
    if (!values)
        return true;
    if (window_fits(r->width_s, along->step))
        return r->compute(&job->ruled, r, values + along->first_epoch, why);
    leave_missing(values, along);
    return true;
}

static void tell_of_short_windows(table *t, cadence step, const recipe *recipes, size_t count) {
    SCOPED(buffer) names = {0};
    for (size_t i = 0; i < count; i++)
        if (table_values(t, recipes[i].gives) && !window_fits(recipes[i].width_s, step))
            buffer_printf(&names, "%s%s", names.size ? ", " : "", recipes[i].gives->name);
    if (names.size)
        notice(&t->notes, IONTURB_MESSAGE_NOTICE,
               "data that come every %g s are too coarse for the window of %s; such a column is "
               "missing",
               step_s_of(step), buffer_text(&names));
}

static bool derive_structure(const derive_context *with, table *t, failure *why) {
    const measure_settings *m = &with->method->measures;
    const recipe recipes[] = {
        {&COLUMN_NE_BACKGROUND, quantile, m->background_window_s, m->background_percentile / 100},
        {&COLUMN_NE_FOREGROUND, quantile, m->foreground_window_s, 0.5},
        {&COLUMN_DNE_10S, less_median, m->residual_window_s[0]},
        {&COLUMN_DNE_20S, less_median, m->residual_window_s[1]},
        {&COLUMN_DNE_40S, less_median, m->residual_window_s[2]},
        {&COLUMN_NE_GRAD_20KM, slope, m->gradient_window_s[0]},
        {&COLUMN_NE_GRAD_50KM, slope, m->gradient_window_s[1]},
        {&COLUMN_NE_GRAD_100KM, slope, m->gradient_window_s[2]},
        {&COLUMN_NE_RMS, rms_residual, m->rms_window_s}};
    for (size_t which = 0; which < t->cadences.count; which++) {
        track along = track_of_cadence(t, which);
        SCOPED(structure_job) job = {t, recipes};
        tell_of_short_windows(t, along.step, recipes, COUNT_OF(recipes));
        if (!rule_track(&along, &job.ruled, why) ||
            !parallel_for(with->workers, COUNT_OF(recipes), follow_recipe, &job, why))
            return false;
    }
    return true;
}

const derivation DERIVE_STRUCTURE = {
    .stage = "structure",
    .needs = COLUMNS(&COLUMN_NE, &COLUMN_LAT, &COLUMN_LON, &COLUMN_RADIUS),
    .gives = COLUMNS(&COLUMN_NE_BACKGROUND, &COLUMN_NE_FOREGROUND, &COLUMN_DNE_10S, &COLUMN_DNE_20S,
                     &COLUMN_DNE_40S, &COLUMN_NE_GRAD_20KM, &COLUMN_NE_GRAD_50KM,
                     &COLUMN_NE_GRAD_100KM, &COLUMN_NE_RMS),
    .compute = derive_structure,
    .group = "structure"};

/* floor(log10(product)) - 1, kept within 1 to 8: the scale of IPIR's index. */
static double severity_of(double rodi_times_rms) {
    static const double LOWER_EDGES[] = {1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}; /* of 2 to 8 */
    double severity = isnan(rodi_times_rms) ? NAN : 1;
    for (size_t i = 0; i < COUNT_OF(LOWER_EDGES); i++)
        severity += rodi_times_rms >= LOWER_EDGES[i] ? 1 : 0;
    return severity;
}

/* The scale holds for one window, so this RODI does not follow the table's. */
static bool grade_track(const track *along, double width_s, const double *rms, double *severity,
                        failure *why) {
    OWNED double *rate = allocate(along->count, sizeof *rate, why);
    OWNED double *unwanted = allocate(along->count, sizeof *unwanted, why);
    double *rodi = severity;
    window_results out = {
        .index = rodi, .mean_rate = unwanted, .mean_value = unwanted, .rate_count = unwanted};
    window w;
    if (!rate || !unwanted || !window_of(width_s, along->step, WINDOW_PAPER, &w, why))
        return false;
    find_rates(along->unix_us, along->values[TRACK_DENSITY], along->count, along->step, rate);
    if (!slide_window(along->unix_us, along->values[TRACK_DENSITY], rate, along->count, w, out,
                      why))
        return false;
    for (size_t row = 0; row < along->count; row++)
        severity[row] = severity_of(rodi[row] * rms[row]);
    return true;
}

static bool derive_severity(const derive_context *with, table *t, failure *why) {
    const measure_settings *m = &with->method->measures;
    const double *rms = table_values(t, &COLUMN_NE_RMS);
    double *severity = table_values(t, &COLUMN_SEVERITY);
    for (size_t which = 0; which < t->cadences.count; which++) {
        track along = track_of_cadence(t, which);
        recipe shorter = {&COLUMN_SEVERITY, .width_s = MIN(m->severity_window_s, m->rms_window_s)};
        tell_of_short_windows(t, along.step, &shorter, 1);
        if (!along.count || !window_fits(shorter.width_s, along.step))
            leave_missing(severity, &along);
        else if (!grade_track(&along, m->severity_window_s, rms + along.first_epoch,
                              severity + along.first_epoch, why))
            return false;
    }
    return true;
}

const derivation DERIVE_SEVERITY = {.stage = "structure",
                                    .needs = COLUMNS(&COLUMN_NE, &COLUMN_NE_RMS),
                                    .gives = COLUMNS(&COLUMN_SEVERITY),
                                    .compute = derive_severity,
                                    .group = "structure"};
