/* --with structure: the density's levels, fluctuations and slopes, after IPIR (Jin et al. 2022). */
#pragma once

#include "derive/derivation.h"

extern const column COLUMN_NE_BACKGROUND, COLUMN_NE_FOREGROUND;
extern const column COLUMN_DNE_10S, COLUMN_DNE_20S, COLUMN_DNE_40S;
extern const column COLUMN_NE_GRAD_20KM, COLUMN_NE_GRAD_50KM, COLUMN_NE_GRAD_100KM;
extern const column COLUMN_NE_RMS, COLUMN_SEVERITY;

extern const derivation DERIVE_STRUCTURE, DERIVE_SEVERITY;
