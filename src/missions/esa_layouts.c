/* After ESA's Swarm product handbook. */
#include "missions/esa_layouts.h"

/* clang-format off */
/* Before baseline 03, Swarm's may lack vertical TEC and elevation. */
const variable ESA_TEC_VARIABLES[] = {
    GEOCENTRIC_PLACE,
    {"GPS_Position", &COLUMN_TRANSMITTER_POSITION, NEED_ALWAYS},
    {"LEO_Position", &COLUMN_RECEIVER_POSITION, NEED_IN_ORIGINALS},
    {"Absolute_STEC", &COLUMN_ABS_STEC, NEED_IN_ORIGINALS, .telling = true},
    {"Absolute_VTEC", &COLUMN_ABS_VTEC, NEED_NEVER, .telling = true},
    {"Relative_STEC", &COLUMN_REL_STEC, NEED_IN_ORIGINALS, .telling = true},
    {"Relative_STEC_RMS", &COLUMN_REL_STEC_RMS, NEED_IN_ORIGINALS},
    {"Elevation_Angle", &COLUMN_GIVEN_ELEVATION, NEED_NEVER},
    {"PRN", &COLUMN_PRN, NEED_ALWAYS},
    {0}};

/* The handbook has Absolute_Ne in m^-3 and VirES in cm^-3, so its size decides. */
static const variable RANGING_VARIABLES[] = {
    GEOCENTRIC_PLACE,
    {"Absolute_Ne", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true},
    {0}};
/* clang-format on */

/* Swarm's files call these two S1 and S2. */
const baseline SIBLING_TEC_BASELINES[] = {
    {"Timestamp", ESA_TEC_VARIABLES, .marks = WORDS("S1_C_N0", "S2_C_N0"), .verbatim = true}, {0}};

const baseline RANGING_BASELINES[] = {{"Timestamp", RANGING_VARIABLES}, {0}};
