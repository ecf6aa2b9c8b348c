#include "derive/indices.h"

#include "derive/slips.h"
#include "derive/steps.h"
#include "geo/earth.h"

typedef struct {
    const column *value, *rate, *index, *mean_rate, *mean_value, *rate_count;
} index_columns;

static double *values_or(const table *t, const column *c, size_t first, double *unwanted) {
    double *values = table_values(t, c);
    return values ? values + first : unwanted;
}

static bool index_of_stretch(const derive_context *with, const table *t, stretch rows,
                             failure *why) {
    const index_columns *of = with->row->detail;
    bool all_wanted = true;
    for (column_array given = with->row->gives; *given; given++)
        all_wanted &= table_values(t, *given) != NULL;
    /* The rates are read back, so they cannot share their room with the rest. */
    OWNED double *own_rates =
        allocate(table_values(t, of->rate) ? 0 : rows.count, sizeof(double), why);
    OWNED double *unwanted = allocate(all_wanted ? 0 : rows.count, sizeof(double), why);
    window w;
    if (!own_rates || !unwanted || !window_for(t, with->method, rows.steps, &w, why))
        return false;
    const double *value = table_values(t, of->value) + rows.first;
    double *rate = values_or(t, of->rate, rows.first, own_rates);
    find_rates(rows.time_us, value, rows.count, rows.steps, rate);
    void_cut_rates(t, rows.first, rows.count, rate);
    window_results out = {.index = values_or(t, of->index, rows.first, unwanted),
                          .mean_rate = values_or(t, of->mean_rate, rows.first, unwanted),
                          .mean_value = values_or(t, of->mean_value, rows.first, unwanted),
                          .rate_count = values_or(t, of->rate_count, rows.first, unwanted)};
    if (out.mean_rate == unwanted && out.mean_value == unwanted && out.rate_count == unwanted)
        out = (window_results){out.index};
    return slide_window(rows.time_us, value, rate, rows.count, w, out, why);
}

static bool derive_index(const derive_context *with, table *t, failure *why) {
    return for_each_stretch(with, t, index_of_stretch, why);
}

#define INDEX_ROW(value, rate, index, mean_rate, mean_value, rate_count)                           \
    {                                                                                              \
        "indices", COLUMNS(value), COLUMNS(rate, index, mean_rate, mean_value, rate_count),        \
            derive_index, &(const index_columns) {                                                 \
            value, rate, index, mean_rate, mean_value, rate_count                                  \
        }                                                                                          \
    }

/* Pignalberi (2021), equations 4 to 6, 7 to 9 and 10 to 12. */
const derivation DERIVE_RODI = INDEX_ROW(&COLUMN_NE, &COLUMN_ROD, &COLUMN_RODI, &COLUMN_MEAN_ROD,
                                         &COLUMN_MEAN_NE, &COLUMN_N_ROD);
const derivation DERIVE_ROTEI = INDEX_ROW(&COLUMN_TE, &COLUMN_ROTE, &COLUMN_ROTEI,
                                          &COLUMN_MEAN_ROTE, &COLUMN_MEAN_TE, &COLUMN_N_ROTE);
const derivation DERIVE_ROTI = INDEX_ROW(&COLUMN_TEC, &COLUMN_ROT, &COLUMN_ROTI, &COLUMN_MEAN_ROT,
                                         &COLUMN_MEAN_TEC, &COLUMN_N_ROT);

typedef struct {
    const column *rate, *gradient, *lat, *lon, *radial;
    double radius_scale, radius_offset_km; /* radius in km = offset + scale * radial */
} gradient_columns;

/* gradient_k = (x_{k+1} - x_k) / d_k, with d_k the great-circle distance at sample k's radius. */
static bool gradient_of_stretch(const derive_context *with, const table *t, stretch rows,
                                failure *why) {
    (void)why;
    const gradient_columns *of = with->row->detail;
    const double *rate = table_values(t, of->rate) + rows.first;
    double *gradient = table_values(t, of->gradient) + rows.first, *distance_km = gradient;
    arcs_to_next_km(table_values(t, of->lat) + rows.first, table_values(t, of->lon) + rows.first,
                    table_values(t, of->radial) + rows.first, of->radius_scale,
                    of->radius_offset_km, rows.count, distance_km);
    double step_s = seconds_of(rows.steps.step_us);
    for (size_t i = 0; i + 1 < rows.count; i++) {
        double interval_s =
            rows.steps.uneven ? seconds_of(rows.time_us[i + 1] - rows.time_us[i]) : step_s;
        gradient[i] = distance_km[i] > 0 ? rate[i] * interval_s / distance_km[i] : NAN;
    }
    gradient[rows.count - 1] = NAN;
    return true;
}

static bool derive_gradient(const derive_context *with, table *t, failure *why) {
    return for_each_stretch(with, t, gradient_of_stretch, why);
}

#define GRADIENT_ROW(rate, gradient, lat, lon, radial, scale, offset_km)                           \
    {                                                                                              \
        "indices", COLUMNS(rate, lat, lon, radial), COLUMNS(gradient), derive_gradient,            \
            &(const gradient_columns) {                                                            \
            rate, gradient, lat, lon, radial, scale, offset_km                                     \
        }                                                                                          \
    }

const derivation DERIVE_NE_GRADIENT = GRADIENT_ROW(&COLUMN_ROD, &COLUMN_NE_GRADIENT, &COLUMN_LAT,
                                                   &COLUMN_LON, &COLUMN_RADIUS, 1e-3, 0);
const derivation DERIVE_TE_GRADIENT = GRADIENT_ROW(&COLUMN_ROTE, &COLUMN_TE_GRADIENT, &COLUMN_LAT,
                                                   &COLUMN_LON, &COLUMN_RADIUS, 1e-3, 0);
const derivation DERIVE_TEC_GRADIENT =
    GRADIENT_ROW(&COLUMN_ROT, &COLUMN_TEC_GRADIENT, &COLUMN_IPP_LAT, &COLUMN_IPP_LON,
                 &COLUMN_IPP_HEIGHT, 1, EARTH_RADIUS_KM);
