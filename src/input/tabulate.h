/* From one day's clean records to a table. */
#pragma once

#include "base/parallel.h"
#include "input/records.h"

/* Uses up the records. Of `t`, it sets the rows, epochs, series and stored columns. */
CHECKED bool tabulate(records *r, team *workers, table *t, failure *why);
