/* A shard of events, through all that a merge does with it. Reading it joins successive days. */
#include "fuzz.h"
#include "store/event_shard.h"
#include "write/event_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(event_catalogue) part = {0};
    SCOPED(event_catalogue) all = {0};
    SCOPED(buffer) text = {0};
    failure why;
    if (parse_event_shard(&part, (bytes){data, size}, &why) &&
        event_catalogue_start(&all, catalogue_part(&part, "settings"), &why) &&
        catalogue_merge(&all, &part, &why) && format_events(&all, NULL, &text, &why) &&
        format_coverage(&all, &text, &why))
        json_decref(describe_event_totals(&all));
    return 0;
}
