/* Times, periods, days with satellites, and ESA's file names. */
#include <stdlib.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "fuzz.h"
#include "missions/names.h"
#include "options/day_request.h"

static void check_round_trip(int64_t unix_us) {
    int64_t again = 0;
    failure why;
    if (!parse_time(format_time(unix_us).text, &again, &why) || again != unix_us)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    SCOPED(day_request) days = {0};
    failure why;
    int64_t unix_us = 0;
    product_name name;
    char stem[STEM_LENGTH + 1];
    buffer_add(&text, data, size);
    if (parse_time(text.data, &unix_us, &why) && time_is_valid(unix_us))
        check_round_trip(unix_us);
    (void)!parse_clock(text.data, &unix_us);
    if (parse_product_name(text.data, &name) && name.kind)
        format_product_stem(&name, stem);
    satellite_named_in(text.data);
    const char *words[4];
    size_t count = 0;
    for (char *cursor = text.data;
         count < COUNT_OF(words) && (words[count] = text_next_word(&cursor, " "));)
        count++;
    (void)!parse_day_request(words, count, NULL, 16600, &days, &why);
    (void)!refuse_stray_words(words, count, &why);
    names_days(words, count);
    return 0;
}
