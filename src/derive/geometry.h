/* Each link's look angles and pierce point. */
#pragma once

#include "derive/derivation.h"

extern const derivation DERIVE_GEOMETRY;

/* --min-elevation, or else the product's own default; NaN for none. */
double elevation_cut_deg(const method *m, const product *p);
/* The TEC of lower links becomes missing. */
extern const derivation REJECT_LOW_ELEVATIONS;
