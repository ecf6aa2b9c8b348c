/* Where a link's TEC does not go on from one sample to the next. None is written unless asked for.
 */
#pragma once

#include "table/column.h"

extern const column COLUMN_ARC, COLUMN_SLIP, COLUMN_LOCK_LOST;
