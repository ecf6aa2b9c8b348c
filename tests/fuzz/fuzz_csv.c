/* Text tables and saved HAPI replies. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_product((bytes){data, size});
    fuzz_description((bytes){data, size});
    return 0;
}
