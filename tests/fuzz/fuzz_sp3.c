#include "base/calendar.h"
#include "fuzz.h"
#include "gnss/sky.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(sp3_file) file = {0};
    SCOPED(sky) s = {0};
    failure why;
    if (!sp3_read((bytes){data, size}, &file, &why) || !sky_add(&s, &file, 0, &why) ||
        !sky_add(&s, &file, 1, &why))
        return 0;
    sky_prepare(&s);
    link_sample samples[16];
    int64_t step_us = (file.last_gps_us - file.first_gps_us) / 12 + 1;
    for (int i = 0; i < (int)COUNT_OF(samples); i++)
        samples[i] = (link_sample){.gps_us = file.first_gps_us + (i - 2) * step_us, .prn = 3};
    double misfit_m_per_s = 0;
    choose_platform(&s, samples, COUNT_OF(samples), &misfit_m_per_s);
    return 0;
}
