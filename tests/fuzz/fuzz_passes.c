#include "fuzz.h"
#include "missions/catalogue.h"
#include "plot/pass_set.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    failure why;
    satellite_day id = {16511, satellite_at(0)};
    JSON *passes = json_parse((bytes){data, size}, &why);
    for (int days = 1; passes && days < 1000; days *= 100) { /* single passes, then combined ones */
        SCOPED(pass_set) set = {0};
        pass_set_start(&set, id.day, id.day + days);
        (void)!pass_set_add(&set, id, passes, &why);
    }
    return 0;
}
