/* A netCDF-4 file being written. The first error sticks and later calls do nothing, so a writer
 * asks once, in netcdf_finish. One thread at a time may use it.
 *
 * The file is built in memory and then written by us. HDF5 cannot close a file on a full disk, and
 * refuses to make one where the file system has no locks. */
#pragma once

#include <netcdf.h>

#include "base/file.h"

typedef struct {
    output out;
    bool open, defined;
    int id, status;
    int64_t hdf5_id; /* the same file, as HDF5 knows it */
} netcdf_file;

/* `likely_bytes` need only be of the right order. Adds the global attributes that CF asks for. */
CHECKED bool netcdf_create(netcdf_file *f, const char *name, uint64_t likely_bytes,
                           const char *title, const char *credit, const char *provenance,
                           failure *why);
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

/* Defines it, shuffled and deflated. `chunk_length` is for a variable that will get its chunks
 * ready-made: their length along the first of at most 3 dimensions; they span the others. Else 0.
 * Returns its id, for attributes. */
int netcdf_define(netcdf_file *f, netcdf_variable v, size_t chunk_length);
/* After all definitions. The chunk is whole, as pack_shuffled makes it. */
void netcdf_put_chunk(netcdf_file *f, const char *variable_name, size_t first, bytes chunk);
/* Defines and writes it. */
int netcdf_put(netcdf_file *f, netcdf_variable v, const void *values);
void netcdf_text(netcdf_file *f, int variable, const char *name, const char *text);
void netcdf_number(netcdf_file *f, int variable, const char *name, double value);
