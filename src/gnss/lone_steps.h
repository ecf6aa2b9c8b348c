/* TEC products have no flag for a cycle slip. What a slip looks like in them is a lone step: one
 * rate far from its neighbours, which agree with each other. Real structure can look the same. */
#pragma once

#include "base/compiler.h"

/* Its neighbours are the rates of so many steps on either side, of which some must be there. */
enum { LONE_STEP_REACH = 5, LONE_STEP_FEWEST_NEIGHBOURS = 6 };

/* Whether a rate departs from its neighbours' median more than `least_ratio` times as far as any of
 * them does. Reorders the neighbours, of which none is NaN. */
bool stands_alone(double rate, double *neighbours, size_t count, double least_ratio);
