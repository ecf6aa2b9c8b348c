/* A table in the standard self-describing formats: all rows by time. */
#pragma once

#include "base/parallel.h"
#include "table/table.h"

typedef struct {
    const table *t;
    const char *provenance; /* JSON text, kept as a global attribute */
    bool brief;             /* netCDF keeps only the digits that statistics need */
    team *workers;
} table_export;

/* With ISTP attributes. Times are the TT2000 variable Epoch. */
CHECKED bool write_cdf_table(const table_export *e, const char *name, failure *why);
/* netCDF-4 with CF attributes. */
CHECKED bool write_netcdf_table(const table_export *e, const char *name, failure *why);

typedef struct {
    char text[160];
} table_title;
table_title title_of_table(const table *t);

/* Puts the fill for what is missing, in place. A column without decimals becomes int32_t. */
void fill_for_export(const column *c, double real_fill, int32_t whole_fill, size_t count,
                     double *values);
