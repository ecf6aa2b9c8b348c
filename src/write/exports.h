/* A table in the standard self-describing formats: all rows by time, at full precision.
 * `provenance` is JSON text, kept as a global attribute. */
#pragma once

#include "table/table.h"

/* With ISTP attributes. Times are the TT2000 variable Epoch. */
CHECKED bool write_cdf_table(const table *t, const char *provenance, const char *name,
                             failure *why);
/* netCDF-4 with CF attributes. */
CHECKED bool write_netcdf_table(const table *t, const char *provenance, const char *name,
                                failure *why);

typedef struct {
    char text[160];
} table_title;
table_title title_of_table(const table *t);

/* A column in place: as int32_t if it has no decimals, with the fill for what is missing. */
void read_for_export(const table *t, const column *c, double real_fill, int32_t whole_fill,
                     double *values);
