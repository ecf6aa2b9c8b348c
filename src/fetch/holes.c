#include "fetch/holes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/memory.h"
#include "base/text.h"

enum { ENDS_OF_A_DAY = 2 };

typedef LIST(int64_t) time_list;
static void time_list_free(time_list *times) { release_at(&times->items); }

static size_t count_commas(bytes line) {
    size_t commas = 0;
    for (size_t i = 0; i < line.size; i++)
        commas += line.data[i] == ',';
    return commas;
}

/* Without its end. Moves `rest` past it. */
static bool next_line(bytes *rest, bytes *line) {
    const uint8_t *end = rest->size ? memchr(rest->data, '\n', rest->size) : NULL;
    if (!end)
        return false;
    *line = (bytes){rest->data, (size_t)(end - rest->data)};
    *rest = (bytes){end + 1, rest->size - line->size - 1};
    return true;
}

static bool time_of_line(bytes line, int64_t *unix_us) {
    char text[48] = {0};
    failure ignored;
    memcpy(text, line.data, MIN(line.size, sizeof text - 1));
    text[strcspn(text, ",\r")] = '\0';
    return parse_time(text, unix_us, &ignored);
}

/* Each once, rising. */
static bool read_times(bytes table, time_list *times, failure *why) {
    bytes header, line;
    if (!next_line(&table, &header))
        return FAIL_INPUT(why, "the reply was cut short");
    size_t commas = count_commas(header);
    while (next_line(&table, &line)) {
        int64_t unix_us = 0;
        if (!time_of_line(line, &unix_us) || count_commas(line) != commas)
            return FAIL_INPUT(why, "the reply is not data, perhaps an error page");
        if (time_is_valid(unix_us) && (!times->count || unix_us > times->items[times->count - 1]) &&
            !LIST_ADD(times, unix_us, why))
            return false;
    }
    return !table.size || FAIL_INPUT(why, "the reply was cut short");
}

/* A product may have a slower step than its native one. */
static int64_t step_of(const time_list *times, int64_t native_step_us) {
    int64_t least_us = times->count > 1 ? INT64_MAX : 0;
    for (size_t i = 1; i < times->count; i++)
        least_us = MIN(least_us, times->items[i] - times->items[i - 1]);
    return MAX(MAX(least_us, native_step_us), US_PER_MILLISECOND);
}

static int64_t length_us(time_span span) { return span.stop_us - span.start_us; }

static void keep_if_among_longest(day_holes *holes, time_span hole) {
    if (holes->count < MOST_HOLES - ENDS_OF_A_DAY) {
        holes->at[holes->count++] = hole;
        return;
    }
    time_span *shortest = holes->at;
    for (size_t i = 1; i < holes->count; i++)
        if (length_us(holes->at[i]) < length_us(*shortest))
            shortest = &holes->at[i];
    if (length_us(hole) > length_us(*shortest))
        *shortest = hole;
}

bool find_holes(bytes table, int day, int64_t native_step_us, day_holes *holes, failure *why) {
    SCOPED(time_list) times = {0};
    if (!read_times(table, &times, why))
        return false;
    if (!times.count)
        return FAIL_INPUT(why, "the reply holds no records");
    const int64_t *t = times.items;
    int64_t step_us = step_of(&times, native_step_us), margin_us = step_us / 4;
    int64_t start_us = day * US_PER_DAY, stop_us = start_us + US_PER_DAY;
    holes->count = 0;
    for (size_t i = 1; i < times.count; i++)
        if (t[i] - t[i - 1] > step_us * 3 / 2)
            keep_if_among_longest(holes, (time_span){t[i - 1] + margin_us, t[i] - margin_us});
    if (t[0] - step_us >= start_us)
        holes->at[holes->count++] = (time_span){start_us, t[0] - margin_us};
    if (t[times.count - 1] + step_us < stop_us)
        holes->at[holes->count++] = (time_span){t[times.count - 1] + margin_us, stop_us};
    return true;
}
