/* What is asked of the sources of one product's day. */
#pragma once

#include "input/long_files.h"
#include "input/screening.h"

typedef struct {
    const column_list *wanted; /* flags and links are read in any case */
    const column *tec;         /* links must have this kind */
    const char *tec_option;    /* as the user spells it */
    const screening *screening;
    team *workers;
    long_files *kept;
} loader;
