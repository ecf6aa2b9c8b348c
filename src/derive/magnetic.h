/* Quasi-Dipole coordinates and magnetic local time, of the satellite and of the pierce points. */
#pragma once

#include "derive/derivation.h"

extern const derivation DERIVE_MAGNETIC, DERIVE_PIERCE_MAGNETIC;
