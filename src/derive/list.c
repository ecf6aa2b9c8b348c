/* Every derivation. */
#include "derive/list.h"

#include "derive/geometry.h"
#include "derive/indices.h"
#include "derive/magnetic.h"
#include "derive/slips.h"
#include "derive/steps.h"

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
    NULL,
};
/* clang-format on */
