/* GRACE, of NASA and DLR. Its products on ESA's server are GFZ's. */
#include "missions/esa_layouts.h"
#include "missions/list.h"

static const product TEC = SIBLING_TEC("TEC?TMS_2F", "Multimission/GRACE/TEC");
static const product DENSITY = RANGING_DENSITY("Multimission/GRACE/NE");

#define LAUNCH                                                                                     \
    { 2002, 3, 17 }
#define CREDIT "NASA/DLR GRACE and GFZ"

/* clang-format off */
static const satellite SATELLITES[] = {
    {"GRACE-1", "GRACE 1", LAUNCH, CREDIT, &GRACE, '1', WORDS("GRACE-A", "GRAA", "GRCA")},
    {"GRACE-2", "GRACE 2", LAUNCH, CREDIT, &GRACE, '2', WORDS("GRACE-B", "GRAB", "GRCB")},
    {"GRACE", "GRACE", LAUNCH, CREDIT, &GRACE, .is_pair = true},
    {0},
};
/* clang-format on */

const mission GRACE = {
    .name = "GRACE",
    .description = "Gravity Recovery and Climate Experiment",
    .satellites = SATELLITES,
    .products = (const product *const[]){&DENSITY, &TEC, NULL},
    .esa_prefix = "GR",
};
