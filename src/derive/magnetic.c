#include "derive/magnetic.h"

#include "missions/labels.h"

typedef struct {
    const column *lat, *lon, *radial, *qd_lat, *qd_lon, *mlt;
    double radius_scale, radius_offset_km; /* radius in km = offset + scale * radial */
} magnetic_columns;

typedef struct {
    const table *t;
    const magnetic_columns *of;
    const magnetic_day *model;
    bool geodetic_mix_up;
} magnetic_job;

/* TITIPy passes the geocentric latitude and the spherical height to a routine for geodetic ones. */
static void take_as_geodetic(double *lat_deg, double *radius_km, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vec3 p =
            position_of_geodetic_km(direction_of(lat_deg[i], 0), radius_km[i] - EARTH_RADIUS_KM);
        lat_deg[i] = latitude_deg(p);
        radius_km[i] = norm(p);
    }
}

static double *values_or(const table *t, const column *c, size_t first, double *unwanted) {
    double *values = table_values(t, c);
    return values ? values + first : unwanted;
}

static void locate(void *context, size_t first, size_t count) {
    const magnetic_job *job = context;
    const magnetic_columns *of = job->of;
    const table *t = job->t;
    const double *lat = table_values(t, of->lat), *radial = table_values(t, of->radial);
    for (size_t at = first; at < first + count; at += QD_BATCH) {
        size_t batch = MIN(first + count - at, QD_BATCH);
        int64_t time_us[QD_BATCH];
        double lat_deg[QD_BATCH], radius_km[QD_BATCH], unwanted[3][QD_BATCH];
        for (size_t i = 0; i < batch; i++) {
            time_us[i] = of->lat->of_epoch ? t->epoch_us[at + i] : time_of_row(t, at + i);
            lat_deg[i] = lat[at + i];
            radius_km[i] = of->radius_offset_km + of->radius_scale * radial[at + i];
        }
        if (job->geodetic_mix_up)
            take_as_geodetic(lat_deg, radius_km, batch);
        magnetic_coordinates(job->model, time_us, lat_deg, table_values(t, of->lon) + at, radius_km,
                             batch, values_or(t, of->qd_lat, at, unwanted[0]),
                             values_or(t, of->qd_lon, at, unwanted[1]),
                             values_or(t, of->mlt, at, unwanted[2]));
    }
}

static bool derive_magnetic(const derive_context *with, table *t, failure *why) {
    magnetic_job job = {t, with->row->detail, model_of_day(with->field, with->workers, why),
                        with->method->geodetic_mix_up};
    if (!job.model)
        return FAIL_IN(why, "%s", day_name(day_of_table(t)).text);
    double last_year = igrf_last_year(with->field->igrf);
    if (decimal_year(t->day) > last_year)
        notice(&t->notes, IONTURB_MESSAGE_WARNING, IGRF_EXTRAPOLATED, last_year);
    return parallel_stretches(with->workers, job.of->lat->of_epoch ? t->epochs : t->rows, locate,
                              &job, why);
}

#define MAGNETIC_ROW(lat, lon, radial, qd_lat, qd_lon, mlt, scale, offset_km)                      \
    {                                                                                              \
        "magnetic coordinates", COLUMNS(lat, lon, radial), COLUMNS(qd_lat, qd_lon, mlt),           \
            derive_magnetic,                                                                       \
            &(const magnetic_columns){lat, lon, radial, qd_lat, qd_lon, mlt, scale, offset_km},    \
            .needs_field = true                                                                    \
    }

const derivation DERIVE_MAGNETIC = MAGNETIC_ROW(
    &COLUMN_LAT, &COLUMN_LON, &COLUMN_RADIUS, &COLUMN_QD_LAT, &COLUMN_QD_LON, &COLUMN_MLT, 1e-3, 0);
const derivation DERIVE_PIERCE_MAGNETIC =
    MAGNETIC_ROW(&COLUMN_IPP_LAT, &COLUMN_IPP_LON, &COLUMN_IPP_HEIGHT, &COLUMN_IPP_QD_LAT,
                 &COLUMN_IPP_QD_LON, &COLUMN_IPP_MLT, 1, EARTH_RADIUS_KM);
