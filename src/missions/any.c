#include "missions/any.h"

/* clang-format off */
#define USUAL_PLACE \
    {"lat|latitude|glat|gdlat|geo_lat", &COLUMN_LAT, NEED_ALWAYS}, \
    {"lon|longitude|glon|long|geo_lon", &COLUMN_LON, NEED_ALWAYS}, \
    {"radius", &COLUMN_RADIUS, NEED_ALWAYS}, \
    {"height|alt|altitude|gdalt", &COLUMN_GEODETIC_HEIGHT, .instead_of = &COLUMN_RADIUS}

/* What was measured is never guessed. A flag rejects by --ne-flags and --te-flags. */
static const variable PLASMA_VARIABLES[] = {
    USUAL_PLACE,
    {"", &COLUMN_NE},
    {"", &COLUMN_TE},
    {"", &COLUMN_FLAG_NE, .good = ANY_FLAG, .rejects = COLUMNS(&COLUMN_NE)},
    {"", &COLUMN_FLAG_TE, .good = ANY_FLAG, .rejects = COLUMNS(&COLUMN_TE)},
    {0}};

static const variable LINK_VARIABLES[] = {
    USUAL_PLACE,
    {"GPS_Position|x_GPS+y_GPS+z_GPS|gps|gnss", &COLUMN_TRANSMITTER_POSITION, NEED_ALWAYS},
    {"LEO_Position|x_LEO+y_LEO+z_LEO|leo", &COLUMN_RECEIVER_POSITION},
    {"", &COLUMN_ABS_STEC},
    {"", &COLUMN_ABS_VTEC},
    {"", &COLUMN_REL_STEC},
    {"", &COLUMN_REL_STEC_RMS},
    {"", &COLUMN_GIVEN_ELEVATION},
    {"PRN|svid", &COLUMN_PRN, NEED_ALWAYS},
    {0}};
/* clang-format on */

/* They have no native step: it is measured. */
static const product ANY_PLASMA = {
    .name = "LP",
    .title = "Plasma along the track",
    .shape = SHAPE_TRACK,
    .columns = PLASMA_COLUMNS,
    .quantities = PLASMA_QUANTITIES,
    .baselines = (const baseline[]){{"", PLASMA_VARIABLES}, {0}},
};

static const product ANY_TEC = {
    .name = "TEC",
    .title = "Total electron content",
    .shape = SHAPE_LINKS,
    .columns = TEC_COLUMNS,
    .quantities = TEC_QUANTITIES,
    .baselines = (const baseline[]){{"", LINK_VARIABLES}, {0}},
};

const mission ANY_MISSION = {
    .name = "Satellite",
    .description = "A satellite that the user has named",
    .satellites = (const satellite[]){{0}},
    .products = (const product *const[]){&ANY_PLASMA, &ANY_TEC, NULL},
};

const product *any_product(table_shape shape) {
    return shape == SHAPE_TRACK ? &ANY_PLASMA : &ANY_TEC;
}
