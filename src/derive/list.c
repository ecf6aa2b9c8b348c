/* Every derivation. */
#include "derive/list.h"

#include "derive/geometry.h"
#include "derive/indices.h"
#include "derive/link_medians.h"
#include "derive/magnetic.h"
#include "derive/scaling.h"
#include "derive/slips.h"
#include "derive/steps.h"
#include "derive/structure.h"

/* clang-format off */
const derivation *const DERIVATIONS[] = {
    &FIND_STEPS,
    &REJECT_LOW_ELEVATIONS,
    &CUT_AT_ARC_ENDS,
    &COUNT_SLIPS,
    &FIND_LONE_STEPS,
    &DERIVE_GEOMETRY,
    &DERIVE_RODI,
    &DERIVE_ROTEI,
    &DERIVE_ROTI,
    &DERIVE_NE_GRADIENT,
    &DERIVE_TE_GRADIENT,
    &DERIVE_TEC_GRADIENT,
    &DERIVE_MAGNETIC,
    &DERIVE_PIERCE_MAGNETIC,
    &DERIVE_STRUCTURE,
    &DERIVE_SEVERITY,
    &DERIVE_SCALING,
    &DERIVE_ROTI_MEDIAN,
    &DERIVE_VTEC_MEDIAN,
    &DERIVE_LINK_COUNT,
    NULL,
};
/* clang-format on */
