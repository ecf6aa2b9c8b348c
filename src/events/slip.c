/* Slips: a link's TEC jumps although no sample is missing. derive/slips.c finds the jumps. Each
 * day's TEC is levelled on its own, so a jump at midnight says nothing. */
#include <math.h>

#include "events/kinds.h"
#include "table/arc_columns.h"

static bool is_watched(double elevation_deg, const link_limits *limits) {
    (void)elevation_deg;
    (void)limits;
    return true;
}

static double size_of(const link_step *step, const link_limits *limits) {
    (void)limits;
    return step->is_broken ? NAN : step->slip_tecu;
}

static const link_rule RULE = {is_watched, size_of};

const event_kind EVENT_SLIP = {
    .name = "slip",
    .label = "slips",
    .singular_label = "slip",
    .size_label = "size of the step (TECU)",
    .size_scale = {-1, 2},
    .logarithmic = true,
    .shape = SHAPE_LINKS,
    .measured = &COLUMN_ELEVATION,
    .needs = COLUMNS(&COLUMN_SLIP, &COLUMN_TEC, &COLUMN_ELEVATION, &COLUMN_IPP_LAT, &COLUMN_IPP_LON,
                     &COLUMN_LAT, &COLUMN_LON, &COLUMN_RADIUS, &COLUMN_QD_LAT, &COLUMN_MLT),
    .on_links = &RULE};
