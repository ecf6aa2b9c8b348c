#include "missions/swarm.h"

#include "missions/esa_layouts.h"

/* clang-format off */
#define PROBE_FLAGS \
    {"Flags_LP", &COLUMN_FLAG_LP, NEED_IN_ORIGINALS, .telling = true, .is_common_name = true, \
     .good = PAPER_PROBE_FLAGS, .rejects = COLUMNS(&COLUMN_NE, &COLUMN_TE)}, \
    {"Flagbits1", &COLUMN_FLAG_BITS, .instead_of = &COLUMN_FLAG_LP, \
     .bad_bits = 1U << 8, .rejects = COLUMNS(&COLUMN_NE, &COLUMN_TE), \
     .remark = "sweeps are rejected by bit 8 of Flagbits1, and samples of mixed gain are kept"}

/* In baseline 07, code 21 is good data without an error estimate; 22 and 23 are spikes. */
#define NOMINAL_07 (FLAG_CODE(10) | FLAG_CODE(19) | FLAG_CODE(20) | FLAG_CODE(21))

/* The older Ne is N_ion, not N_elec. */
static const variable LP_07[] = {
    GEOCENTRIC_PLACE,
    {"N_ion", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true},
    {"T_elec", &COLUMN_TE, NEED_IN_ORIGINALS, .telling = true, .is_common_name = true},
    PROBE_FLAGS,
    {"Flags_N_ion", &COLUMN_FLAG_NE, NEED_IN_ORIGINALS, .telling = true,
     .good = NOMINAL_07, .rejects = COLUMNS(&COLUMN_NE)},
    {"Flags_T_elec", &COLUMN_FLAG_TE, NEED_IN_ORIGINALS, .telling = true,
     .good = NOMINAL_07, .rejects = COLUMNS(&COLUMN_TE)},
    {0}};

static const variable LP_05_AND_06[] = {
    GEOCENTRIC_PLACE,
    {"Ne", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true, .is_common_name = true},
    {"Te", &COLUMN_TE, NEED_IN_ORIGINALS, .telling = true, .is_common_name = true},
    PROBE_FLAGS,
    {"Flags_Ne", &COLUMN_FLAG_NE, NEED_IN_ORIGINALS, .telling = true,
     .good = PAPER_DENSITY_FLAGS, .rejects = COLUMNS(&COLUMN_NE)},
    {"Flags_Te", &COLUMN_FLAG_TE, NEED_IN_ORIGINALS, .telling = true,
     .good = PAPER_TEMPERATURE_FLAGS, .rejects = COLUMNS(&COLUMN_TE)},
    {0}};

static const variable FACEPLATE_VARIABLES[] = {
    GEODETIC_PLACE("Latitude", "Longitude", "Height"),
    {"Density", &COLUMN_NE, NEED_IN_ORIGINALS, .telling = true, .units = "cm^-3"},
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
    .baselines = (const baseline[]){{"Timestamp", LP_07, .verbatim = true},
                                    {"Timestamp", LP_05_AND_06, .verbatim = true},
                                    {0}},
    .met_real = "two days of baseline 05, and an hour from VirES",
    .esa = {"EFI?_LP_1B", "Level1b/*/EFIx_LP/Sat_?", "Fast/Level1b/EFIx_LP/Sat_?", 3},
};

/* Its variables are those of the 2 Hz product, so only a name or a title can tell it. */
#define BY_NAME_ALONE WORDS(NULL)

static const product INTERPOLATED_LP = {
    .name = "LPI",
    .title = "Langmuir probes, interpolated",
    .shape = SHAPE_TRACK,
    .columns = PLASMA_COLUMNS,
    .quantities = PLASMA_QUANTITIES,
    .quantity_suffix = "_LPI",
    .native_steps_us = {US_PER_SECOND},
    .time_grain_us = US_PER_MILLISECOND,
    .baselines =
        (const baseline[]){{"Timestamp", LP_07, .marks = BY_NAME_ALONE, .verbatim = true},
                           {"Timestamp", LP_05_AND_06, .marks = BY_NAME_ALONE, .verbatim = true},
                           {0}},
    .esa = {"EFI?LPI_1B", "Level1b/*/EFIxLPI/Sat_?", NULL, 3},
};

static const product FACEPLATE = {
    .name = "FP",
    .title = "Faceplate density",
    .shape = SHAPE_TRACK,
    .columns = DENSITY_COLUMNS,
    .quantities = DENSITY_QUANTITIES,
    .quantity_suffix = "_FP",
    .native_steps_us = {US_PER_SECOND / 16},
    .baselines =
        (const baseline[]){{"Timestamp", FACEPLATE_VARIABLES, .marks = WORDS("Current")}, {0}},
    .esa = {"EFI?_LP_FP", "Advanced/Plasma_Data/16_Hz_Faceplate_plasma_density/Sat_?",
            .file_class = "EXTD"},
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
    .baselines = (const baseline[]){{"Timestamp", ESA_TEC_VARIABLES, .verbatim = true}, {0}},
    .esa = {"TEC?TMS_2F", "Level2daily/*/TEC/TMS/Sat_?", "Fast/Level2/TEC/Sat_?", 5},
};

static const satellite SATELLITES[] = {
    {"A",
     "Swarm A",
     {2013, 11, 22},
     "ESA Swarm",
     &SWARM,
     'A',
     WORDS("Alpha", "Swarm Alpha", "SWA")},
    {"B",
     "Swarm B",
     {2013, 11, 22},
     "ESA Swarm",
     &SWARM,
     'B',
     WORDS("Bravo", "Swarm Bravo", "SWB")},
    {"C",
     "Swarm C",
     {2013, 11, 22},
     "ESA Swarm",
     &SWARM,
     'C',
     WORDS("Charlie", "Swarm Charlie", "SWC")},
    {0},
};

const mission SWARM = {
    .name = "Swarm",
    .description = "ESA Earth Explorer Swarm",
    .satellites = SATELLITES,
    .products = (const product *const[]){&SWARM_LP, &INTERPOLATED_LP, &FACEPLATE, &SWARM_TEC, NULL},
    .esa_prefix = "SW",

    /* IPIR, the retired plasma product, and the extended LP data set. */
    .foreign_variables = WORDS("RODI10s", "IPIR_index", "Background_Ne", "Flags_LP_n", "Te_hgn"),
    .foreign_labels = WORDS("IRR_2F", "_PL_1B", "_LP_HM"),
};
