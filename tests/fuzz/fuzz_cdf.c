#include "formats/cdf/print.h"
#include "fuzz.h"

/* Larger variables are legal, but only slow the search down. */
enum { LARGEST_READ = 1 << 16 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(cdf_file) file = {0};
    failure why;
    if (!cdf_open(&file, (bytes){data, size}, &why) ||
        !cdf_print_contents(&file, fuzz_sink(), &why))
        return 0;
    bool all_small = true;
    for (size_t i = 0; i < file.variables.count; i++) {
        const cdf_variable *v = &file.variables.items[i];
        size_t claimed = v->record_count * v->record_size;
        if (claimed > LARGEST_READ && claimed <= 64 << 20) {
            all_small = false;
            continue;
        }
        release(cdf_read_numbers(&file, v, &why));
        release(cdf_read_times(&file, v, &why));
        if (claimed < 512)
            (void)!cdf_print_variable(&file, v, fuzz_sink(), &why);
    }
    if (all_small)
        fuzz_product((bytes){data, size});
    return 0;
}
