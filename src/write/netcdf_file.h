/* A netCDF-4 file being written. The first error sticks and later calls do nothing, so a writer
 * asks once, in netcdf_finish. netCDF-C is not thread-safe: one such file is open at a time. */
#pragma once

#include <netcdf.h>

#include "base/file.h"

typedef struct {
    output out;
    bool open;
    int id, status;
} netcdf_file;

/* `most_bytes` bounds the data that will be written. Adds the global attributes that CF asks for.
 */
CHECKED bool netcdf_create(netcdf_file *f, const char *name, uint64_t most_bytes, const char *title,
                           const char *credit, const char *provenance, failure *why);
CHECKED bool netcdf_finish(netcdf_file *f, failure *why);
void netcdf_file_free(netcdf_file *f);

int netcdf_dimension(netcdf_file *f, const char *name, size_t length);

typedef struct {
    const char *name, *long_name;
    const char *units; /* may be NULL */
    nc_type type;
    int rank;
    const int *dimensions;
    bool has_fill; /* netCDF's default for the type */
} netcdf_variable;

/* Defines and writes it. Returns its id, for attributes. */
int netcdf_put(netcdf_file *f, netcdf_variable v, const void *values);
void netcdf_text(netcdf_file *f, int variable, const char *name, const char *text);
void netcdf_number(netcdf_file *f, int variable, const char *name, double value);
