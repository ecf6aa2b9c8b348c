/* netCDF-C believes the counts in a classic file's header: a damaged one can make it take all
 * memory, or crash. So the header is walked here first. */
#pragma once

#include "base/buffer.h"

bool looks_like_classic_netcdf(bytes start);
/* Refuses a header that is not whole, or that describes more data than the file holds. */
CHECKED bool check_classic_netcdf(bytes content, size_t *header_size, failure *why);
