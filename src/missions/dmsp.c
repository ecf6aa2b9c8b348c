/* The US Defense Meteorological Satellite Program, as NASA's SPDF has its SSIES-3 files. */
#include <string.h>

#include "missions/list.h"

/* clang-format off */
/* Quality 1 and 6 are good, 2 and 7 fair. */
static const variable SSIES_VARIABLES[] = {
    GEODETIC_PLACE("glat", "glon", "alt"),
    {"dens", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true, .units = "cm^-3"},
    {"te", &COLUMN_TE, NEED_IN_ORIGINALS, .telling = true, .units = "K"},
    {"densqual", &COLUMN_FLAG_NE, NEED_IN_ORIGINALS, .rejects = COLUMNS(&COLUMN_NE),
     .good = FLAG_CODE(1) | FLAG_CODE(2) | FLAG_CODE(6) | FLAG_CODE(7)},
    {0}};

#define CREDIT "DMSP SSIES (UT Dallas, NASA SPDF)"
static const satellite SATELLITES[] = {
    {"DMSP-F16", "DMSP F16", {2003, 10, 18}, CREDIT, &DMSP, .aliases = WORDS("F16")},
    {"DMSP-F17", "DMSP F17", {2006, 11, 4}, CREDIT, &DMSP, .aliases = WORDS("F17")},
    {"DMSP-F18", "DMSP F18", {2009, 10, 18}, CREDIT, &DMSP, .aliases = WORDS("F18")},
    {0},
};
/* clang-format on */

static const satellite *satellite_of(const dataset *d, const char *title) {
    (void)d;
    for (const satellite *s = SATELLITES; s->id; s++)
        if (strcasestr(title, s->aliases[0]))
            return s;
    return NULL;
}

static const product SSIES = {
    .name = "SSIES",
    .title = "SSIES-3 thermal plasma",
    .shape = SHAPE_TRACK,
    .columns = PLASMA_COLUMNS,
    .quantities = PLASMA_QUANTITIES,
    .native_steps_us = {US_PER_SECOND},
    .baselines = (const baseline[]){{"Epoch", SSIES_VARIABLES,
                                     .marks = WORDS("densqual", "ductdens"), .fill = -999999},
                                    {0}},
    .marks = WORDS("SSIES-3", "SSIES3"),
    .satellite_of = satellite_of,
    .files = "SPDF's dmsp-f1?_ssies-3_thermal-plasma",
};

const mission DMSP = {
    .name = "DMSP",
    .description = "Defense Meteorological Satellite Program",
    .satellites = SATELLITES,
    .products = (const product *const[]){&SSIES, NULL},
};
