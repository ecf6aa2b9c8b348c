/* The density along a stretch of track that has one step, and what a window sees of it. */
#pragma once

#include "index/running_line.h"
#include "table/table.h"

typedef enum {
    TRACK_DENSITY,
    TRACK_LAT,
    TRACK_LON,
    TRACK_RADIUS,
    TRACK_QD_LAT,
    TRACK_MLT,
    TRACK_COLUMNS
} track_column;

/* It borrows its arrays. Those that the table lacks are NULL. */
typedef struct {
    cadence step;
    size_t first_epoch, count;
    const int64_t *unix_us;
    const double *values[TRACK_COLUMNS];
} track;

/* All epochs, without a step. */
track track_of_table(const table *t);
/* The epochs of one of the table's cadences; there may be none. */
track track_of_cadence(const table *t, size_t which);
/* Sets the track's rows of a table's column, which may be NULL, to NaN. */
void leave_missing(double *values, const track *along);

static inline double step_s_of(cadence step) { return (double)step.step_us / US_PER_SECOND; }

/* A track, ready for windows. */
typedef struct {
    track along;
    int64_t *place;
    double *distance_km; /* the sum of the great-circle steps; NaN where the position is missing */
} ruled_track;

CHECKED bool rule_track(const track *along, ruled_track *ruled, failure *why);
void ruled_track_free(ruled_track *ruled);

static inline placed_series density_series(const ruled_track *ruled) {
    return (placed_series){ruled->place, ruled->along.values[TRACK_DENSITY], ruled->along.count};
}

/* Each gives one element a row, and fails unless the step allows the window. */
CHECKED bool density_quantile(const ruled_track *ruled, double width_s, double share,
                              double *quantile, failure *why);
CHECKED bool density_line(const ruled_track *ruled, double width_s, line_results out, failure *why);

/* Along the great circle, at the first point's radius. */
double arc_between_km(double lat_deg, double lon_deg, double radius_m, double to_lat_deg,
                      double to_lon_deg);
