/* What can be told of a file only once all files are known. */
#pragma once

#include "input/findings.h"

/* Sorts the sources. Drops the fringes that have no day to join, and the sources whose lacks no
 * other makes up for: their troubles become FILE_BROKEN. Companions join their days; those that
 * are left in the list have none. */
CHECKED bool settle_findings(findings *found, failure *why);

/* Of a sorted list, here and below. */
const source *sources_of_day(const source_list *all, satellite_day id, size_t *count);
/* A source that has all that a file of that name has, in the same version or a better one; or
 * NULL. */
const source *find_good_copy(const source_list *all, const product_name *name);
