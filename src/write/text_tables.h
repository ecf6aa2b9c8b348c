/* Tables as text: a header line, then a row a line. */
#pragma once

#include "base/file.h"
#include "base/parallel.h"
#include "table/table.h"

/* "Output/data/LP/Swarm_LP_A_2015_03_17" below the day's folder. */
path table_name_start(const table *t, const char *day_folder);

/* One file for a track, or one for each link. */
CHECKED bool write_text_output(const table *t, const char *day_folder, team *workers, failure *why);
/* The same in TITIPy's form, and its Organized_data. The table stores what titipy_columns.h lists.
 */
CHECKED bool write_titipy_output(const table *t, const char *day_folder, team *workers,
                                 failure *why);
/* All rows by time, after a column of ISO times. */
CHECKED bool write_csv_table(const table *t, const char *name, team *workers, failure *why);
