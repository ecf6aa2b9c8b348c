/* IGRF tables, and a day's bins. */
#include "fuzz.h"
#include "geo/igrf.h"
#include "write/bins_csv.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    SCOPED(bin_set) bins = {0};
    failure why;
    gauss_coefficients gauss;
    OWNED igrf_table *igrf = allocate_zeroed(1, sizeof *igrf, &why);
    if (!fuzz_text(data, size, &text))
        return 0;
    if (igrf_parse(text.data, igrf, &why))
        (void)!igrf_at(igrf, 2020, &gauss, &why);
    (void)!parse_day_bins(fuzz_text(data, size, &text), &bins, &why);
    return 0;
}
