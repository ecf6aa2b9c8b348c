/* Saved HAPI replies: CSV, JSON and binary. */
#include "formats/dataset_format.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (HAPI_FORMAT.looks_like((bytes){data, size})) {
        fuzz_product((bytes){data, size});
        fuzz_description((bytes){data, size});
    }
    return 0;
}
