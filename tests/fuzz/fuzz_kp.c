#include "fetch/activity.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    SCOPED(activity) a = {0};
    failure why;
    if (fuzz_text(data, size, &text))
        (void)!parse_activity(text.data, &a, &why);
    return 0;
}
