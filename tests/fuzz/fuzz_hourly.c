#include <limits.h>

#include "fetch/hourly.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    SCOPED(hourly_table) hours = {.first_day = INT_MIN, .last_day = INT_MAX};
    failure why;
    if (!fuzz_text(data, size, &text))
        return 0;
    if (looks_like_kyoto_dst(text.data))
        (void)!parse_kyoto_dst(text.data, &hours, &why);
    else if (looks_like_omni(text.data))
        (void)!parse_omni(text.data, &hours, &why);
    return 0;
}
