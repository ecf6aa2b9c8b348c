/* GFZ's CHAMP. */
#include "missions/esa_layouts.h"
#include "missions/list.h"

/* GFZ's text files (CH-ME-2-PLP and PLPT): GPS seconds, then the UTC date and time, then these. The
 * header is a comment that runs over three lines, so the columns go by number. */
static const variable PLP_VARIABLES[] = {
    {"8", &COLUMN_RADIUS, NEED_ALWAYS},
    {"9", &COLUMN_LAT, NEED_ALWAYS}, /* geocentric, as the header says */
    {"10", &COLUMN_LON, NEED_ALWAYS},
    {"11", &COLUMN_NE, NEED_ALWAYS, .telling = true, .units = "cm^-3"},
    {"12", &COLUMN_TE, .units = "K"},
    {0}};

static const product CHAMP_PLP = {
    .name = "LP",
    .title = "Planar Langmuir probe",
    .shape = SHAPE_TRACK,
    .columns = PLASMA_COLUMNS,
    .quantities = PLASMA_QUANTITIES,
    .native_steps_us = {15 * US_PER_SECOND},
    .baselines = (const baseline[]){{"2+3+4+5+6+7", PLP_VARIABLES, .marks = WORDS("ss.ssss")}, {0}},
    .marks = WORDS("CH-ME-2-PLP"),
    .files = "GFZ's CH-ME-2-PLP and PLPT text",
    .met_real = "one whole day",
};

static const product CHAMP_TEC = SIBLING_TEC("TEC_TMS_2F", "Multimission/CHAMP/TEC");

const mission CHAMP = {
    .name = "CHAMP",
    .description = "Challenging Minisatellite Payload",
    .satellites = (const satellite[]){{"CHAMP", "CHAMP", {2000, 7, 15}, "GFZ CHAMP", &CHAMP}, {0}},
    .products = (const product *const[]){&CHAMP_PLP, &CHAMP_TEC, NULL},
    .esa_prefix = "CH",
};
