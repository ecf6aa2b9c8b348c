/* What follows the epoch's columns in TITIPy's text files. */
#pragma once

#include "table/table.h"

column_array titipy_output_columns(table_shape shape);
column_array titipy_organized_columns(table_shape shape);
