#include "derive/track.h"

#include "geo/earth.h"
#include "geo/look.h"
#include "index/running_quantile.h"

static const column *const SOURCES[TRACK_COLUMNS] = {
    [TRACK_DENSITY] = &COLUMN_NE,    [TRACK_LAT] = &COLUMN_LAT,       [TRACK_LON] = &COLUMN_LON,
    [TRACK_RADIUS] = &COLUMN_RADIUS, [TRACK_QD_LAT] = &COLUMN_QD_LAT, [TRACK_MLT] = &COLUMN_MLT};

static track part_of_track(const track *whole, row_span rows) {
    track part = {.step = whole->step,
                  .first_epoch = whole->first_epoch + rows.first,
                  .count = rows.end - rows.first,
                  .unix_us = whole->unix_us + rows.first};
    for (size_t c = 0; c < TRACK_COLUMNS; c++)
        part.values[c] = whole->values[c] ? whole->values[c] + rows.first : NULL;
    return part;
}

track track_of_table(const table *t) {
    track whole = {.count = t->epochs, .unix_us = t->epoch_us};
    for (size_t c = 0; c < TRACK_COLUMNS; c++)
        whole.values[c] = table_values(t, SOURCES[c]);
    return whole;
}

track track_of_cadence(const table *t, size_t which) {
    track whole = track_of_table(t);
    whole.step = t->cadences.items[which];
    bool is_last = which + 1 == t->cadences.count;
    int64_t until_us = is_last ? INT64_MAX : t->cadences.items[which + 1].from_us;
    return part_of_track(&whole,
                         (row_span){first_at_or_after(t->epoch_us, t->epochs, whole.step.from_us),
                                    first_at_or_after(t->epoch_us, t->epochs, until_us)});
}

void leave_missing(double *values, const track *along) {
    for (size_t row = 0; values && row < along->count; row++)
        values[along->first_epoch + row] = NAN;
}

static bool has_position(const track *along, size_t row) {
    return !isnan(along->values[TRACK_LAT][row] + along->values[TRACK_LON][row] +
                  along->values[TRACK_RADIUS][row]);
}

double arc_between_km(double lat_deg, double lon_deg, double radius_m, double to_lat_deg,
                      double to_lon_deg) {
    vec3 from = direction_of(lat_deg, lon_deg), to = direction_of(to_lat_deg, to_lon_deg);
    return radius_m / 1e3 * RAD_PER_DEG * atan2_deg(norm(cross(from, to)), dot(from, to));
}

static void measure_distances(const track *along, double *distance_km) {
    const double *lat = along->values[TRACK_LAT], *lon = along->values[TRACK_LON];
    const double *radius_m = along->values[TRACK_RADIUS];
    arcs_to_next_km(lat, lon, radius_m, 1e-3, 0, along->count, distance_km);
    double total_km = 0, to_next_km = 0;
    for (size_t row = 0, previous = SIZE_MAX; row < along->count; row++) {
        if (!has_position(along, row)) {
            distance_km[row] = NAN;
            continue;
        }
        if (previous != SIZE_MAX && previous + 1 < row)
            to_next_km = arc_between_km(lat[previous], lon[previous], radius_m[previous], lat[row],
                                        lon[row]);
        total_km += to_next_km;
        to_next_km = distance_km[row];
        distance_km[row] = total_km;
        previous = row;
    }
}

bool rule_track(const track *along, ruled_track *ruled, failure *why) {
    *ruled = (ruled_track){.along = *along,
                           .place = allocate(along->count, sizeof *ruled->place, why),
                           .distance_km = allocate(along->count, sizeof *ruled->distance_km, why)};
    if (!ruled->place || !ruled->distance_km)
        return false;
    if (along->count) {
        place_samples(along->unix_us, along->count, along->step, ruled->place);
        measure_distances(along, ruled->distance_km);
    }
    return true;
}

void ruled_track_free(ruled_track *ruled) {
    release_at(&ruled->place);
    release_at(&ruled->distance_km);
}

bool density_quantile(const ruled_track *ruled, double width_s, double share, double *quantile,
                      failure *why) {
    window w;
    return window_of(width_s, ruled->along.step, WINDOW_PAPER, &w, why) &&
           running_quantile(density_series(ruled), w, share, quantile, why);
}

bool density_line(const ruled_track *ruled, double width_s, line_results out, failure *why) {
    window w;
    return window_of(width_s, ruled->along.step, WINDOW_PAPER, &w, why) &&
           running_line(density_series(ruled), ruled->distance_km, w, out, why);
}
