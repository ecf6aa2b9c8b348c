/* In format 1, a shard of one quantity has a byte for each of 17,000 empty bins, so those after the
 * input's end are added here.
 */
#include <stdlib.h>
#include <string.h>

#include "climate/results.h"
#include "fuzz.h"
#include "store/shard.h"

/* Returns how many it read. */
static size_t try_histograms(bytes rest) {
    SCOPED(histogram) sum = {0};
    failure why;
    size_t count = 0;
    for (bool ok = true; ok && rest.size; count++) {
        SCOPED(histogram) h = {0};
        if ((ok = histogram_load(&h, &rest, &why) && histogram_merge(&sum, &h, &why)) &&
            histogram_describe(&sum).count != sum.count)
            abort();
    }
    return count;
}

static void try_shard(bytes content) {
    SCOPED(climate) part = {0};
    SCOPED(climate) all = {0};
    SCOPED(climate_results) results = {0};
    team workers;
    failure why;
    team_start(&workers, 1, NULL);
    (void)(climate_parse(&part, content, &why) &&
           climate_start(&all, ledger_start_like(part.ledger), &why) &&
           climate_merge(&all, &part, &why) && ledger_sort(all.ledger, &why) &&
           describe_climate(&all, &workers, &results, &why));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    try_shard((bytes){data, size});
    bytes cells = {data, size};
    for (int line = 0; line < 2; line++) {
        const uint8_t *end = memchr(cells.data, '\n', cells.size);
        cells = end ? (bytes){end + 1, size - (size_t)(end + 1 - data)} : cells;
    }
    size_t total = (size_t)GRID_COUNT * MOST_CELLS,
           missing = total - MIN(total, try_histograms(cells));
    SCOPED(buffer) padded = {0};
    buffer_add(&padded, data, size);
    memset(buffer_reserve(&padded, total), 0, total);
    buffer_advance(&padded, missing);
    try_shard(buffer_bytes(&padded));
    return 0;
}
