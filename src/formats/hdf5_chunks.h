/* Reads a netCDF-4 variable's compressed chunks past HDF5's filters, which use zlib and would hold
 * the process's one lock while they work. */
#pragma once

#include "base/compiler.h"

enum { NO_HDF5_FILE = -1 };

/* netCDF-C does not tell which HDF5 file is behind one of its own. So, under netcdf_lock, take a
 * mark before opening it, and ask afterwards for the one file that is newer. */
int64_t hdf5_mark(void);
int64_t hdf5_file_since(int64_t mark);

/* Takes netcdf_lock itself. False, with nothing to report, unless the variable is a list of `count`
 * floats, doubles or 32-bit integers whose chunks are all there, shuffled, deflated and sound. */
CHECKED bool read_hdf5_chunks(int64_t file, const char *variable, size_t count, double *numbers);
