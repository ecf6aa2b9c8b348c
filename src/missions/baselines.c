#include "missions/baselines.h"

#include <string.h>

#include "base/text.h"

const flag_codes PAPER_FLAGS[FLAG_COUNT] = {FLAG_CODE(1), FLAG_CODE(30) - 1,
                                            FLAG_CODE(10) | FLAG_CODE(20)};

/* In baseline 07, code 21 is good data without an error estimate; 22 and 23 are spikes. */
#define NOMINAL_07 (FLAG_CODE(10) | FLAG_CODE(19) | FLAG_CODE(20) | FLAG_CODE(21))
static const flag_codes FLAGS_07[FLAG_COUNT] = {FLAG_CODE(1), NOMINAL_07, NOMINAL_07};

#define PLACE_NAMES                                                                                \
    [FIELD_LATITUDE] = "Latitude", [FIELD_LONGITUDE] = "Longitude", [FIELD_RADIUS] = "Radius"
#define PLACE (FIELD_BIT(FIELD_LATITUDE) | FIELD_BIT(FIELD_LONGITUDE) | FIELD_BIT(FIELD_RADIUS))
#define PLASMA                                                                                     \
    (FIELD_BIT(FIELD_NE) | FIELD_BIT(FIELD_TE) | FIELD_BIT(FIELD_FLAG_NE) |                        \
     FIELD_BIT(FIELD_FLAG_TE))
#define LINK (FIELD_BIT(FIELD_PRN) | FIELD_BIT(FIELD_GPS_POSITION))
#define SLANT (FIELD_BIT(FIELD_ABS_STEC) | FIELD_BIT(FIELD_REL_STEC))

static const baseline BASELINES[] = {
    /* LP 07. The older Ne is N_ion, not N_elec. */
    {PRODUCT_LP,
     {PLACE_NAMES, [FIELD_NE] = "N_ion", [FIELD_TE] = "T_elec", [FIELD_FLAG_LP] = "Flags_LP",
      [FIELD_FLAG_NE] = "Flags_N_ion", [FIELD_FLAG_TE] = "Flags_T_elec"},
     PLASMA,
     PLACE | PLASMA | FIELD_BIT(FIELD_FLAG_LP),
     PLACE,
     FLAGS_07},
    /* LP 05 and 06 */
    {PRODUCT_LP,
     {PLACE_NAMES, [FIELD_NE] = "Ne", [FIELD_TE] = "Te", [FIELD_FLAG_LP] = "Flags_LP",
      [FIELD_FLAG_NE] = "Flags_Ne", [FIELD_FLAG_TE] = "Flags_Te"},
     PLASMA,
     PLACE | PLASMA | FIELD_BIT(FIELD_FLAG_LP),
     PLACE,
     PAPER_FLAGS},
    /* TEC. Before baseline 03 it may lack vertical TEC and elevation. */
    {PRODUCT_TEC,
     {PLACE_NAMES, [FIELD_GPS_POSITION] = "GPS_Position", [FIELD_LEO_POSITION] = "LEO_Position",
      [FIELD_ABS_STEC] = "Absolute_STEC", [FIELD_ABS_VTEC] = "Absolute_VTEC",
      [FIELD_REL_STEC] = "Relative_STEC", [FIELD_REL_STEC_RMS] = "Relative_STEC_RMS",
      [FIELD_ELEVATION] = "Elevation_Angle", [FIELD_PRN] = "PRN"},
     SLANT | FIELD_BIT(FIELD_ABS_VTEC),
     PLACE | LINK | SLANT | FIELD_BIT(FIELD_LEO_POSITION) | FIELD_BIT(FIELD_REL_STEC_RMS),
     PLACE | LINK,
     NULL},
};

/* Products that share variable names with ours: IPIR, the retired plasma product, the LP product
 * interpolated to 1 Hz, and the TEC of CHAMP and GRACE. */
static bool is_look_alike(variable_test *has, const void *file, const char *label) {
    static const char *const VARIABLES[] = {"RODI10s", "IPIR_index", "Background_Ne", "Flags_LP_n",
                                            "Te_hgn"};
    static const char *const LABELS[] = {"IRR_2F",      "_PL_1B",      "LPI_1B",     "_LP_HM",
                                         "CH_OPER_TEC", "GR_OPER_TEC", "GF_OPER_TEC"};
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++)
        if (has(file, VARIABLES[i]))
            return true;
    for (size_t i = 0; i < COUNT_OF(LABELS); i++)
        if (strstr(label, LABELS[i]))
            return true;
    return false;
}

const baseline *recognise_baseline(variable_test *has, const void *file, const char *label) {
    if (is_look_alike(has, file, label))
        return NULL;
    const baseline *best = NULL;
    int best_count = 0;
    for (const baseline *b = BASELINES; b < BASELINES + COUNT_OF(BASELINES); b++) {
        int count = 0;
        for (field f = 0; f < FIELD_COUNT; f++)
            count += (b->telling & FIELD_BIT(f)) && has(file, b->variable[f]);
        if (count > best_count)
            best = b, best_count = count;
    }
    /* Other missions have an Ne too. */
    return best && (has(file, "Timestamp") || best_count > 2) ? best : NULL;
}

bool check_variables(const baseline *b, bool is_export, variable_test *has, const void *file,
                     failure *why) {
    const char *lacking = has(file, "Timestamp") ? NULL : "Timestamp";
    for (field f = 0; f < FIELD_COUNT && !lacking; f++)
        if (((is_export ? b->needed_in_exports : b->needed) & FIELD_BIT(f)) &&
            !has(file, b->variable[f]))
            lacking = b->variable[f];
    if (!lacking && b->kind == PRODUCT_LP && !has(file, b->variable[FIELD_NE]) &&
        !has(file, b->variable[FIELD_TE]))
        lacking = b->variable[FIELD_NE];
    return !lacking ||
           FAIL_INPUT(why, "this %s file lacks the variable %s; %s", PRODUCT_NAMES[b->kind],
                      lacking, is_export ? "export it again with that one" : "get it again");
}

bool is_wanted_variable(product kind, const char *name) {
    for (const baseline *b = BASELINES; b < BASELINES + COUNT_OF(BASELINES); b++)
        for (field f = 0; f < FIELD_COUNT; f++)
            if (b->kind == kind && b->variable[f] && text_same(b->variable[f], name))
                return true;
    return false;
}
