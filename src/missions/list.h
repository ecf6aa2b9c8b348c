#pragma once

#include "missions/mission.h"

/* Ends with NULL. */
extern const mission *const MISSIONS[];
