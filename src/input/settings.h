/* What the user may say about the inputs. */
#pragma once

#include "input/choices.h"
#include "missions/mission.h"

typedef struct {
    const satellite *satellite; /* for files that do not tell theirs; else NULL */
    variable_choices vars;
} input_settings;
