#include "fuzz.h"
#include "gnss/arcs.h"
#include "gnss/observations.h"
#include "gnss/slips.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(rinex_file) survey = {0};
    SCOPED(rinex_file) file = {0};
    link_samples samples = {0};
    epoch_list epochs = {0};
    failure why;
    if (rinex_read((bytes){data, size}, NULL, 0, &survey, &why) &&
        read_link_samples((bytes){data, size}, &file, &samples, &why) &&
        sort_link_samples(&samples, &why) && list_epochs(&samples, &epochs, &why) &&
        cut_arcs_at_gaps(samples.items, samples.count, &epochs, &why) &&
        cut_arcs_at_slips(samples.items, samples.count, &why)) {
        OWNED double *tec_tecu = allocate(samples.count, 2 * sizeof *tec_tecu, &why);
        if (tec_tecu)
            level_arcs(samples.items, samples.count, tec_tecu, tec_tecu + samples.count);
    }
    release(samples.items);
    release(epochs.items);
    return 0;
}
