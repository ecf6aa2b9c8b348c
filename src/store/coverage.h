/* When a table has data, in few enough numbers for the day's record. A later run tells from them
 * whether replacing the results would lose some. */
#pragma once

#include "base/json.h"
#include "table/table.h"

/* The stretches of time with their numbers of epochs, and each link's number of rows. */
CHECKED json_t *describe_coverage(const table *t, failure *why);

/* Whether stored results have times, links or measured quantities that the table lacks. Both
 * summaries are entries of a record's "products"; the stored one may be of format 1. */
bool lacks_stored_data(const table *t, const json_t *summary, const json_t *stored_summary);

/* As much as spills over midnight from the day before: the last record of an export that includes
 * its end, a leap second, an early clock. */
bool is_a_mere_moment(const table *t);
