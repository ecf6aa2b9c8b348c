/* Rates of change, their statistics in the window, and gradients. */
#pragma once

#include "derive/derivation.h"

extern const derivation DERIVE_RODI, DERIVE_ROTEI, DERIVE_ROTI;
extern const derivation DERIVE_NE_GRADIENT, DERIVE_TE_GRADIENT, DERIVE_TEC_GRADIENT;
