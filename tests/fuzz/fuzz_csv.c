#include "fuzz.h"
#include "input/reader.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    failure why;
    fuzz_product((bytes){data, size});
    (void)!print_csv_contents((bytes){data, size}, fuzz_sink(), &why);
    return 0;
}
