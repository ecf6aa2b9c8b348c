/* Words that every kind of output carries. */
#pragma once

#include <stdbool.h>

#define PROGRAM "ionturb " IONTURB_VERSION
#define PAPER_REFERENCE                                                                            \
    "Pignalberi, A. (2021): TITIPy: a Python tool for the calculation and mapping of Topside "     \
    "Ionosphere Turbulence Indices"

static inline const char *data_credit(bool simulated) {
    return simulated ? "SIMULATED data, not measurements" : "Data: ESA Swarm";
}
