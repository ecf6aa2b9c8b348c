/* One product's tables, in every format that is asked for. */
#pragma once

#include "job/job.h"

/* Adds what those files need beyond the table's own columns. */
CHECKED bool want_for_files(const settings *s, const table *t, column_list *wanted, failure *why);
/* `provenance` is JSON text, for the formats that can keep it. */
CHECKED bool write_product_files(job *j, const table *t, const char *provenance,
                                 const char *day_folder, failure *why);
