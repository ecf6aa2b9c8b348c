/* C/NOFS, as NASA's SPDF has the files of its ion velocity meter, CINDI. */
#include "missions/list.h"

/* clang-format off */
/* ionDensity is fitted to a whole sweep. The limit of the flag is that of pysatNASA. */
static const variable IVM_VARIABLES[] = {
    GEODETIC_PLACE("glat", "glon", "altitude"),
    {"ionDensity|Ni", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true, .units = "cm^-3"},
    {"RPAflag", &COLUMN_FLAG_NE, NEED_IN_ORIGINALS,
     .good = FLAG_CODES_UP_TO(4), .rejects = COLUMNS(&COLUMN_NE)},
    {0}};
/* clang-format on */

/* It came twice a second until 2010-07-29. */
static const product IVM = {
    .name = "IVM",
    .title = "CINDI ion velocity meter",
    .shape = SHAPE_TRACK,
    .columns = FLAGGED_DENSITY_COLUMNS,
    .quantities = DENSITY_QUANTITIES,
    .native_steps_us = {US_PER_SECOND / 2, US_PER_SECOND},
    .baselines =
        (const baseline[]){{"Epoch", IVM_VARIABLES, .marks = WORDS("RPAflag"), .fill = -999999},
                           {0}},
    .marks = WORDS("cindi_ivm"),
    .files = "SPDF's cnofs_cindi_ivm_500ms",
};

const mission CNOFS = {
    .name = "CNOFS",
    .description = "Communications/Navigation Outage Forecasting System",
    .satellites =
        (const satellite[]){
            {"CNOFS", "C/NOFS", {2008, 4, 16}, "C/NOFS CINDI (UT Dallas, NASA SPDF)", &CNOFS}, {0}},
    .products = (const product *const[]){&IVM, NULL},
};
