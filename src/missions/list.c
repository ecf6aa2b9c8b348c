/* Every mission. Each has a file of its own. */
#include "missions/list.h"

#include "missions/swarm.h"

const mission *const MISSIONS[] = {
    &SWARM, &CHAMP, &GRACE, &GRACE_FO, &DMSP, &CNOFS, &COSMIC, NULL,
};
