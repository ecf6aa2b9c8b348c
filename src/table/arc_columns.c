#include "table/arc_columns.h"

#include "table/units.h"

const column COLUMN_ARC = {"arc", &UNIT_NONE, 0,
                           "Number of the arc; no rate goes from one to the next"};
const column COLUMN_SLIP = {"slip", &UNIT_TECU, 3,
                            "Step in TEC to the next sample, at a cycle slip or a lone step"};
const column COLUMN_LOCK_LOST = {
    "lock_lost", &UNIT_NONE, 0,
    "1 where the receiver flagged a loss of lock before the next sample"};
