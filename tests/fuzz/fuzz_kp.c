#include "climate/selection.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    SCOPED(activity) a = {0};
    failure why;
    if (fuzz_text(data, size, &text) && parse_activity(text.data, &a, &why)) {
        selection s = default_selection();
        s.by = (split)(size % 4);
        group_day(&s, &a, a.items[a.count / 2].day);
    }
    return 0;
}
