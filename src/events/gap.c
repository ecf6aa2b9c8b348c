/* Tracking gaps: a link breaks off, and soon comes back (after Pezzopane et al. 2021). Near the
 * elevation cut it may only have dipped out of view. */
#include <math.h>

#include "events/kinds.h"

static bool is_watched(double elevation_deg, const link_limits *limits) {
    return elevation_deg >= limits->elevation_cut_deg + limits->m->gap_margin_deg;
}

static double size_of(const link_step *step, const link_limits *limits) {
    bool is_gap = step->is_broken && step->interval_s <= limits->m->gap_longest_s &&
                  is_watched(step->first_elevation_deg, limits) &&
                  is_watched(step->second_elevation_deg, limits);
    return is_gap ? step->interval_s : NAN;
}

static const link_rule RULE = {is_watched, size_of};

const event_kind EVENT_GAP = {.name = "gap",
                              .label = "tracking gaps",
                              .singular_label = "tracking gap",
                              .size_label = "duration (s)",
                              .size_scale = {0, 3},
                              .logarithmic = true,
                              .shape = SHAPE_LINKS,
                              .measured = &COLUMN_ELEVATION,
                              .needs = COLUMNS(&COLUMN_TEC, &COLUMN_ELEVATION, &COLUMN_IPP_LAT,
                                               &COLUMN_IPP_LON, &COLUMN_LAT, &COLUMN_LON,
                                               &COLUMN_RADIUS, &COLUMN_QD_LAT, &COLUMN_MLT),
                              .on_links = &RULE};
