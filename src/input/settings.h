/* What the user may say about the inputs. */
#pragma once

#include "missions/mission.h"

typedef struct {
    const satellite *satellite; /* for files that do not tell theirs; else NULL */
} input_settings;
