/* netCDF-C is not thread-safe, so every call into it, to read or to write, is made under this one
 * lock. It is not recursive. */
#pragma once

void netcdf_lock(void);
void netcdf_unlock(void);
