#include "derive/geometry.h"

#include <string.h>

#include "geo/earth.h"

typedef struct {
    const method *m;
    const table *t;
} geometry_job;

static void keep_if_wanted(const table *t, const column *c, size_t first, size_t count,
                           const double *values) {
    double *stored = table_values(t, c);
    if (stored)
        memcpy(stored + first, values, count * sizeof *values);
}

static void look_along_links(void *context, size_t first, size_t count) {
    const geometry_job *job = context;
    const table *t = job->t;
    look_settings settings = job->m->look;
    settings.without_angles =
        !table_values(t, &COLUMN_AZIMUTH) && !table_values(t, &COLUMN_ELEVATION);
    for (size_t at = first; at < first + count; at += LOOK_BATCH) {
        size_t batch = MIN(first + count - at, LOOK_BATCH);
        const double *receiver_m = table_values(t, &COLUMN_RECEIVER_POSITION) + 3 * at;
        const double *transmitter_m = table_values(t, &COLUMN_TRANSMITTER_POSITION) + 3 * at;
        look_batch look;
        double height_km[LOOK_BATCH];
        look_at(receiver_m, transmitter_m, batch, settings, &look);
        for (size_t i = 0; job->m->arcsine_longitude && i < batch; i++)
            look.pierce_lon_deg[i] =
                arcsine_pierce_lon_deg(receiver_m + 3 * i, look.pierce_lon_deg[i]);
        for (size_t i = 0; i < batch; i++)
            height_km[i] = look.pierce_radius_km[i] - EARTH_RADIUS_KM;
        keep_if_wanted(t, &COLUMN_AZIMUTH, at, batch, look.azimuth_deg);
        keep_if_wanted(t, &COLUMN_ELEVATION, at, batch, look.elevation_deg);
        keep_if_wanted(t, &COLUMN_IPP_LAT, at, batch, look.pierce_lat_geocentric_deg);
        keep_if_wanted(t, &COLUMN_IPP_LON, at, batch, look.pierce_lon_deg);
        keep_if_wanted(t, &COLUMN_IPP_HEIGHT, at, batch, height_km);
    }
}

static bool derive_geometry(const derive_context *with, table *t, failure *why) {
    return parallel_stretches(with->workers, t->rows, look_along_links,
                              &(geometry_job){with->method, t}, why);
}

const derivation DERIVE_GEOMETRY = {
    .stage = "geometry",
    .needs = COLUMNS(&COLUMN_RECEIVER_POSITION, &COLUMN_TRANSMITTER_POSITION),
    .gives = COLUMNS(&COLUMN_AZIMUTH, &COLUMN_ELEVATION, &COLUMN_IPP_LAT, &COLUMN_IPP_LON,
                     &COLUMN_IPP_HEIGHT),
    .compute = derive_geometry,
};

double elevation_cut_deg(const method *m, const product *p) {
    bool by_product = isnan(m->min_elevation_deg) && p->min_elevation_deg != 0;
    return by_product ? p->min_elevation_deg : m->min_elevation_deg;
}

static bool reject_low_elevations(const derive_context *with, table *t, failure *why) {
    (void)why;
    const double *elevation_deg = table_values(t, &COLUMN_ELEVATION);
    double lowest_deg = elevation_cut_deg(with->method, t->product);
    for (size_t c = 0; c < t->stored.count; c++) {
        stored_column stored = t->stored.items[c];
        for (size_t i = 0; stored.of->role == ROLE_MEASURED && i < t->rows; i++)
            if (!(elevation_deg[i] >= lowest_deg))
                stored.values[i] = NAN;
    }
    return true;
}

static bool has_lowest_elevation(const method *m, const product *p) {
    return p->shape == SHAPE_LINKS && !isnan(elevation_cut_deg(m, p));
}

const derivation REJECT_LOW_ELEVATIONS = {
    .stage = "geometry",
    .needs = COLUMNS(&COLUMN_ELEVATION),
    .compute = reject_low_elevations,
    .is_due = has_lowest_elevation,
};
