/* Tables as text: a header line, then a row a line. */
#pragma once

#include "base/parallel.h"
#include "table/table.h"

/* "Swarm_LP_A_2015_03_17" */
stamp table_stem(const table *t);

/* Below the day's folder: Output/data/LP/..._output.txt, or a file for each GPS satellite. */
CHECKED bool write_text_output(const table *t, const char *day_folder, team *workers, failure *why);
/* The same in TITIPy's form, and its Organized_data. */
CHECKED bool write_titipy_output(const table *t, const char *day_folder, team *workers,
                                 failure *why);
/* All rows by time, after a column of ISO times. */
CHECKED bool write_csv_table(const table *t, const char *name, failure *why);
