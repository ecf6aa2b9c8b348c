/* ESA's listings over HTTPS and FTPS, and HAPI's description of a dataset. */
#include <stdlib.h>
#include <string.h>

#include "fetch/choice.h"
#include "fetch/hapi.h"
#include "fuzz.h"
#include "missions/catalogue.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(listing) all = {0};
    SCOPED(listing) chosen = {0};
    SCOPED(buffer) text = {0};
    SCOPED(hapi_dataset) dataset = {0};
    listing_page page;
    failure why;
    (void)!parse_json_listing((bytes){data, size}, &all, &page, &why);
    buffer_add(&text, data, size);
    (void)!parse_ftp_listing(text.data, &all, &why);
    char last[NAME_SIZE];
    buffer_clear(&text);
    buffer_add(&text, data, size);
    (void)!parse_long_listing(text.data, &all, last, &why);
    for (size_t i = 0; i < all.count; i++)
        if (strpbrk(all.items[i].name, "/\\\"&% ") || strstr(all.items[i].name, ".."))
            abort(); /* a listed name could choose a path */
    int day = day_of_date((date){2015, 3, 17});
    product_name like = {.kind = product_at(size % 2), .satellite = satellite_at(0)};
    (void)!choose_files(&all, &like, day, true, &chosen, &why);
    JSON *info = json_parse((bytes){data, size}, &why);
    (void)!parse_hapi_info(info, product_at(size % 2), &dataset, &why);
    return 0;
}
