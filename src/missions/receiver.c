#include "missions/receiver.h"

#include "table/arc_columns.h"

/* They are worked out, not read, so they have no names in a file. */
static const variable GIVEN[] = {{"", &COLUMN_LAT},
                                 {"", &COLUMN_LON},
                                 {"", &COLUMN_RADIUS},
                                 {"", &COLUMN_RECEIVER_POSITION},
                                 {"", &COLUMN_TRANSMITTER_POSITION},
                                 {"", &COLUMN_PRN},
                                 {"", &COLUMN_REL_STEC},
                                 {"", &COLUMN_REL_STEC_RMS},
                                 {"", &COLUMN_ARC},
                                 {"", &COLUMN_SLIP},
                                 {"", &COLUMN_LOCK_LOST},
                                 {0}};

/* Absolute TEC would need the biases of receiver and transmitters. The cut in elevation is that of
 * ESA's TEC files. */
const product RECEIVER_TEC = {
    .name = "TEC",
    .title = "Total electron content from GPS phases",
    .shape = SHAPE_LINKS,
    .columns = TEC_COLUMNS,
    .quantities = TEC_QUANTITIES,
    .only_tec = &COLUMN_REL_STEC,
    .min_elevation_deg = 20,
    .time_grain_us = US_PER_MILLISECOND,
    .baselines = (const baseline[]){{"", GIVEN}, {0}},
    .files = "RINEX 2 to 4, with SP3 orbits",
    .met_real = "GRACE, 2007-03-21 and 2010-07-27",
};
