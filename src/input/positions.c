#include "input/positions.h"

#include "geo/earth.h"

/* A point on the ellipsoid's normal, on WGS84. The longitude plays no part. */
static bool make_geocentric(records *r, failure *why) {
    double *lat_deg = record_values(r, &COLUMN_LAT);
    if (!lat_deg || !record_values(r, &COLUMN_GEODETIC_HEIGHT))
        return true;
    double *height_km = take_column(&r->columns, &COLUMN_GEODETIC_HEIGHT), *radius_m = height_km;
    for (size_t i = 0; i < r->count; i++) {
        vec3 position_km = position_of_geodetic_km(direction_of(lat_deg[i], 0), height_km[i]);
        bool known = !isnan(lat_deg[i]) && !isnan(height_km[i]);
        lat_deg[i] = known ? latitude_deg(position_km) : NAN;
        radius_m[i] = known ? norm(position_km) * 1e3 : NAN;
    }
    return store_column(&r->columns, &COLUMN_RADIUS, radius_m, why);
}

static void wrap_longitudes(records *r) {
    double *lon_deg = record_values(r, &COLUMN_LON);
    for (size_t i = 0; lon_deg && i < r->count; i++)
        if (fabs(lon_deg[i]) > 180)
            lon_deg[i] -= copysign(360, lon_deg[i]);
}

static bool add_places(records *r, const vec3 *position_m, failure *why) {
    for (column_array c = COLUMNS(&COLUMN_LAT, &COLUMN_LON, &COLUMN_RADIUS); *c; c++)
        if (!store_column(&r->columns, *c, allocate(r->count, sizeof(double), why), why))
            return false;
    double *lat_deg = record_values(r, &COLUMN_LAT), *lon_deg = record_values(r, &COLUMN_LON);
    double *radius_m = record_values(r, &COLUMN_RADIUS);
    for (size_t i = 0; i < r->count; i++) {
        radius_m[i] = norm(position_m[i]);
        lat_deg[i] = isnan(radius_m[i]) ? NAN : latitude_deg(position_m[i]);
        lon_deg[i] = isnan(radius_m[i]) ? NAN : longitude_deg(position_m[i]);
    }
    return true;
}

static bool add_receiver_positions(records *r, failure *why) {
    const double *lat_deg = record_values(r, &COLUMN_LAT), *lon_deg = record_values(r, &COLUMN_LON);
    const double *radius_m = record_values(r, &COLUMN_RADIUS);
    vec3 *position_m = allocate(r->count, sizeof *position_m, why);
    for (size_t i = 0; position_m && i < r->count; i++)
        position_m[i] = scaled(direction_of(lat_deg[i], lon_deg[i]), radius_m[i]);
    return store_column(&r->columns, &COLUMN_RECEIVER_POSITION, (double *)position_m, why);
}

bool complete_positions(records *r, failure *why) {
    if (!make_geocentric(r, why))
        return false;
    if (!r->verbatim)
        wrap_longitudes(r);
    if (r->product->shape != SHAPE_LINKS)
        return true;
    const vec3 *receiver_m = (const vec3 *)record_values(r, &COLUMN_RECEIVER_POSITION);
    bool has_place = record_values(r, &COLUMN_LAT) && record_values(r, &COLUMN_LON) &&
                     record_values(r, &COLUMN_RADIUS);
    if (has_place && !receiver_m)
        return add_receiver_positions(r, why);
    /* A verbatim file has a place, and it is missing here only if nobody wants it. */
    return has_place || !receiver_m || r->verbatim || add_places(r, receiver_m, why);
}
