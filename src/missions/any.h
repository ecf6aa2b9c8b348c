/* Any other satellite's tables, which are read through --vars. This mission is not in the list:
 * nothing is recognised as its product, and its satellites are made as they are named. */
#pragma once

#include "missions/mission.h"

extern const mission ANY_MISSION;

const product *any_product(table_shape shape);
