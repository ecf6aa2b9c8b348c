/* ESA's Swarm. Only the simulator needs it by name. */
#pragma once

#include "missions/mission.h"

extern const mission SWARM;
extern const product SWARM_LP, SWARM_TEC;
