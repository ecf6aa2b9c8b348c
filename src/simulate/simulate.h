/* Writes a SIMULATED day as ESA would: LP baseline 07 and TEC at 1 Hz, with ESA's variables,
 * byte order and size. The files' TITLE says that they are simulated, and results inherit that. */
#pragma once

#include "geo/magnetic.h"
#include "missions/names.h"

CHECKED bool simulate_product(product kind, char satellite, const magnetic_day *model,
                              const char *folder, failure *why);
