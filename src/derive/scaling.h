/* --with scaling: the exponents of the density's structure functions. */
#pragma once

#include "derive/derivation.h"

extern const column COLUMN_GAMMA1, COLUMN_GAMMA2, COLUMN_INTERMITTENCY;

extern const derivation DERIVE_SCALING;
