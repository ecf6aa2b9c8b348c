/* Words that every kind of output carries. */
#pragma once

#include "base/text.h"
#include "missions/labels.h"

#define PROGRAM "ionturb " IONTURB_VERSION
#define PAPER_REFERENCE                                                                            \
    "Pignalberi, A. (2021): TITIPy: a Python tool for the calculation and mapping of Topside "     \
    "Ionosphere Turbulence Indices"

/* `owed_to` is a satellite's credit, or those of several. */
static inline label data_credit(const char *owed_to, bool simulated) {
    label credit = {"SIMULATED data, not measurements"};
    if (!simulated)
        text_format(credit.text, sizeof credit.text, "Data: %s", owed_to);
    return credit;
}
