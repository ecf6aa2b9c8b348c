/* --with links: what the high links see together at each epoch, after IPIR (Jin et al. 2022). */
#pragma once

#include "derive/derivation.h"

extern const column COLUMN_ROTI_MEDIAN, COLUMN_VTEC_MEDIAN, COLUMN_N_LINKS;

extern const derivation DERIVE_ROTI_MEDIAN, DERIVE_VTEC_MEDIAN, DERIVE_LINK_COUNT;
