/* Writes a SIMULATED day as ESA would: LP baseline 07 and TEC at 1 Hz, with ESA's variables,
 * byte order and size. The files' TITLE says that they are simulated, and results inherit that. */
#pragma once

#include "geo/magnetic.h"
#include "missions/names.h"

/* NULL past the last that can be simulated. */
const product *simulated_product(size_t index);
#define DEMO_DAY "2015-03-17A"

CHECKED bool simulate_product(const product *kind, const satellite *of, const magnetic_day *model,
                              const char *folder, failure *why);
