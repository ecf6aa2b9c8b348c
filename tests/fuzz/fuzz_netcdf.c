/* Classic netCDF. What is inside version 4 is parsed by HDF5 alone. */
#include "formats/netcdf_classic.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (looks_like_classic_netcdf((bytes){data, size})) {
        fuzz_product((bytes){data, size});
        fuzz_description((bytes){data, size});
    }
    return 0;
}
