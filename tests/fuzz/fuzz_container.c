/* ZIP, tar, gzip and .Z. */
#include "formats/container.h"
#include "fuzz.h"

enum { MEMBERS_TRIED = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    bytes content = {data, size};
    SCOPED(container) box = {0};
    container_member about;
    failure why;
    if (foreign_container_title(content) || !looks_like_container(content) ||
        !container_open(&box, (packed_bytes){.memory = content}, "a.gz", &why))
        return 0;
    size_t count = 0;
    while (count < MEMBERS_TRIED && container_describe(&box, count, &about, &why) && about.name)
        count++;
    while (count-- > 0) { /* backwards, which is the harder way */
        SCOPED(buffer) member = {0};
        (void)!container_extract(&box, count, &member, &why);
    }
    return 0;
}
