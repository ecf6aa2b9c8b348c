/* GRACE Follow-On, of NASA and GFZ. */
#include "missions/esa_layouts.h"
#include "missions/list.h"

static const product TEC = SIBLING_TEC("TEC?TMS_2F", "Multimission/GRACE-FO/TEC");
static const product DENSITY = RANGING_DENSITY("Multimission/GRACE-FO/NE");

#define LAUNCH                                                                                     \
    { 2018, 5, 22 }
#define CREDIT "NASA/GFZ GRACE-FO"

/* clang-format off */
static const satellite SATELLITES[] = {
    {"GRACE-FO-1", "GRACE-FO 1", LAUNCH, CREDIT, &GRACE_FO, '1', WORDS("GRACE-C", "GF1")},
    {"GRACE-FO-2", "GRACE-FO 2", LAUNCH, CREDIT, &GRACE_FO, '2', WORDS("GRACE-D", "GF2")},
    {"GRACE-FO", "GRACE-FO", LAUNCH, CREDIT, &GRACE_FO, .is_pair = true},
    {0},
};
/* clang-format on */

const mission GRACE_FO = {
    .name = "GRACE-FO",
    .description = "Gravity Recovery and Climate Experiment Follow-On",
    .satellites = SATELLITES,
    .products = (const product *const[]){&DENSITY, &TEC, NULL},
    .esa_prefix = "GF",
};
