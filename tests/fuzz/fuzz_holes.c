/* HAPI's records. */
#include <stdlib.h>

#include "base/calendar.h"
#include "fetch/holes.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    day_holes holes;
    failure why;
    int day = day_of_date((date){2015, 3, 17});
    if (find_holes((bytes){data, size}, day, US_PER_SECOND / 2, &holes, &why) &&
        holes.count > MOST_HOLES)
        abort();
    return 0;
}
