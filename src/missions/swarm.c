#include "missions/swarm.h"

/* clang-format off */
#define PLACE \
    {"Latitude", &COLUMN_LAT, NEED_ALWAYS}, \
    {"Longitude", &COLUMN_LON, NEED_ALWAYS}, \
    {"Radius", &COLUMN_RADIUS, NEED_ALWAYS}

/* In baseline 07, code 21 is good data without an error estimate; 22 and 23 are spikes. */
#define NOMINAL_07 (FLAG_CODE(10) | FLAG_CODE(19) | FLAG_CODE(20) | FLAG_CODE(21))

/* The older Ne is N_ion, not N_elec. */
static const variable LP_07[] = {
    PLACE,
    {"N_ion", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true},
    {"T_elec", &COLUMN_TE, NEED_IN_ORIGINALS, .telling = true},
    {"Flags_LP", &COLUMN_FLAG_LP, NEED_IN_ORIGINALS,
     .good = PAPER_PROBE_FLAGS, .rejects = COLUMNS(&COLUMN_NE, &COLUMN_TE)},
    {"Flags_N_ion", &COLUMN_FLAG_NE, NEED_IN_ORIGINALS, .telling = true,
     .good = NOMINAL_07, .rejects = COLUMNS(&COLUMN_NE)},
    {"Flags_T_elec", &COLUMN_FLAG_TE, NEED_IN_ORIGINALS, .telling = true,
     .good = NOMINAL_07, .rejects = COLUMNS(&COLUMN_TE)},
    {0}};

static const variable LP_05_AND_06[] = {
    PLACE,
    {"Ne", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true},
    {"Te", &COLUMN_TE, NEED_IN_ORIGINALS, .telling = true},
    {"Flags_LP", &COLUMN_FLAG_LP, NEED_IN_ORIGINALS,
     .good = PAPER_PROBE_FLAGS, .rejects = COLUMNS(&COLUMN_NE, &COLUMN_TE)},
    {"Flags_Ne", &COLUMN_FLAG_NE, NEED_IN_ORIGINALS, .telling = true,
     .good = PAPER_DENSITY_FLAGS, .rejects = COLUMNS(&COLUMN_NE)},
    {"Flags_Te", &COLUMN_FLAG_TE, NEED_IN_ORIGINALS, .telling = true,
     .good = PAPER_TEMPERATURE_FLAGS, .rejects = COLUMNS(&COLUMN_TE)},
    {0}};

/* Before baseline 03 it may lack vertical TEC and elevation. */
static const variable TEC_VARIABLES[] = {
    PLACE,
    {"GPS_Position", &COLUMN_TRANSMITTER_POSITION, NEED_ALWAYS},
    {"LEO_Position", &COLUMN_RECEIVER_POSITION, NEED_IN_ORIGINALS},
    {"Absolute_STEC", &COLUMN_ABS_STEC, NEED_IN_ORIGINALS, .telling = true},
    {"Absolute_VTEC", &COLUMN_ABS_VTEC, NEED_NEVER, .telling = true},
    {"Relative_STEC", &COLUMN_REL_STEC, NEED_IN_ORIGINALS, .telling = true},
    {"Relative_STEC_RMS", &COLUMN_REL_STEC_RMS, NEED_IN_ORIGINALS},
    {"Elevation_Angle", &COLUMN_GIVEN_ELEVATION, NEED_NEVER},
    {"PRN", &COLUMN_PRN, NEED_ALWAYS},
    {0}};
/* clang-format on */

const product SWARM_LP = {
    .name = "LP",
    .title = "Langmuir probes",
    .shape = SHAPE_TRACK,
    .usual = true,
    .columns = PLASMA_COLUMNS,
    .quantities = PLASMA_QUANTITIES,
    .native_steps_us = {US_PER_SECOND / 2},
    .time_grain_us = US_PER_MILLISECOND,
    .baselines = (const baseline[]){{"Timestamp", LP_07}, {"Timestamp", LP_05_AND_06}, {0}},
    .esa = {"EFI?_LP_1B", "Level1b/*/EFIx_LP/Sat_?", "Fast/Level1b/EFIx_LP/Sat_?", 3},
};

/* It came every 10 s until 2014-07-15. */
const product SWARM_TEC = {
    .name = "TEC",
    .title = "Total electron content",
    .shape = SHAPE_LINKS,
    .usual = true,
    .columns = TEC_COLUMNS,
    .quantities = TEC_QUANTITIES,
    .native_steps_us = {US_PER_SECOND, 10 * US_PER_SECOND},
    .slow_step_us = 10 * US_PER_SECOND,
    .time_grain_us = US_PER_MILLISECOND,
    .baselines = (const baseline[]){{"Timestamp", TEC_VARIABLES}, {0}},
    .esa = {"TEC?TMS_2F", "Level2daily/*/TEC/TMS/Sat_?", "Fast/Level2/TEC/Sat_?", 5},
};

static const satellite SATELLITES[] = {
    {"A", "Swarm A", {2013, 11, 22}, "ESA Swarm", &SWARM, 'A'},
    {"B", "Swarm B", {2013, 11, 22}, "ESA Swarm", &SWARM, 'B'},
    {"C", "Swarm C", {2013, 11, 22}, "ESA Swarm", &SWARM, 'C'},
    {0},
};

const mission SWARM = {
    .name = "Swarm",
    .description = "ESA Earth Explorer Swarm",
    .satellites = SATELLITES,
    .products = (const product *const[]){&SWARM_LP, &SWARM_TEC, NULL},
    .esa_prefix = "SW",

    /* IPIR, the retired plasma product, LP interpolated to 1 Hz, and the TEC of CHAMP and GRACE. */
    .foreign_variables = (const char *const[]){"RODI10s", "IPIR_index", "Background_Ne",
                                               "Flags_LP_n", "Te_hgn", NULL},
    .foreign_labels = (const char *const[]){"IRR_2F", "_PL_1B", "LPI_1B", "_LP_HM", "CH_OPER_TEC",
                                            "GR_OPER_TEC", "GF_OPER_TEC", NULL},
};
