#pragma once

#include "missions/mission.h"

extern const mission CHAMP, GRACE, GRACE_FO, DMSP, CNOFS, COSMIC;

#define NO_PRODUCTS                                                                                \
    "no Swarm LP or TEC files are in this folder, nor others that ionturb missions lists"

/* Ends with NULL. */
extern const mission *const MISSIONS[];
