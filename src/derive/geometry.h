/* Each link's look angles and pierce point. */
#pragma once

#include "derive/derivation.h"

extern const derivation DERIVE_GEOMETRY;
/* With --min-elevation, the TEC of lower links becomes missing. */
extern const derivation REJECT_LOW_ELEVATIONS;
