/* Numbers with no more digits than statistics need, so that their files are small.
 *
 * A value becomes the middle of the narrow interval that it lies in. The intervals' edges include
 * every edge of a bin and of a histogram's bucket, so each sample stays in its own. */
#pragma once

#include "table/column.h"

/* In place, to floats. NaN becomes `fill`. */
void shorten_numbers(const column *c, float fill, size_t count, double *values);
