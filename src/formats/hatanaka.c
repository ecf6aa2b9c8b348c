#include "formats/hatanaka.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* A value has 13 digits at most, and each order of difference can double that. */
#define LARGEST_VALUE INT64_C(9999999999999)
#define LARGEST_DIFFERENCE (LARGEST_VALUE << (HATANAKA_HIGHEST_ORDER + 1))

bool hatanaka_update_text(char *text, size_t size, text_span changes) {
    if (changes.length > size)
        return false;
    for (size_t i = 0; i < changes.length; i++)
        if (changes.text[i] != ' ')
            text[i] = (char)(changes.text[i] == '&' ? ' ' : changes.text[i]);
    return true;
}

void hatanaka_forget(hatanaka_satellite *satellite, size_t type_count) {
    for (size_t t = 0; t < type_count; t++)
        satellite->series[t].running = false;
    memset(satellite->flags, 0, sizeof satellite->flags);
}

/* "3&20471032921" starts a series that will go up to third differences. */
static bool starts_series(text_span field) {
    return is_digit(char_at(field, 0)) && char_at(field, 1) == '&';
}

/* Takes a whole number, and the blank after it, off the line. */
static bool take_number(text_span *line, int64_t *number) {
    enum { MOST_DIGITS = 17 };
    size_t first = char_at(*line, 0) == '-' ? 1 : 0, end = first;
    int64_t sum = 0;
    for (; end < first + MOST_DIGITS && is_digit(char_at(*line, end)); end++)
        sum = 10 * sum + (line->text[end] - '0');
    bool ok = end > first && char_at(*line, end) == ' ' && sum <= LARGEST_DIFFERENCE;
    *number = first ? -sum : sum;
    *line = span_from(*line, end + 1);
    return ok;
}

static bool update_series(hatanaka_series *s, text_span *line) {
    int64_t number = 0;
    bool starts = starts_series(*line);
    int final_order = char_at(*line, 0) - '0';
    *line = span_from(*line, starts ? 2 : 0);
    if (!take_number(line, &number))
        return false;
    if (starts)
        *s = (hatanaka_series){.running = true, .final_order = final_order};
    else if (!s->running)
        return false;
    else if (s->order < s->final_order)
        s->order++;
    s->difference[s->order] = number;
    for (int order = s->order; order > 0; order--) {
        s->difference[order - 1] += s->difference[order];
        if (llabs(s->difference[order - 1]) > LARGEST_DIFFERENCE)
            return false;
    }
    return llabs(s->difference[0]) <= LARGEST_VALUE;
}

bool hatanaka_update_satellite(hatanaka_satellite *satellite, const rinex_header *header,
                               text_span line) {
    size_t types = header->type_count;
    for (size_t t = 0; t < types; t++) {
        if (char_at(line, 0) == ' ') {
            satellite->series[t].running = false;
            line = span_from(line, 1);
        } else if (!update_series(&satellite->series[t], &line)) {
            return false;
        }
    }
    if (!hatanaka_update_text(satellite->flags, 2 * types, line))
        return false;
    /* In the form for RINEX 2, a missing value takes its flags with it. */
    for (size_t t = 0; header->version == 2 && t < types; t++)
        if (!satellite->series[t].running)
            memset(&satellite->flags[2 * t], 0, 2);
    return true;
}

bool hatanaka_is_clock_line(text_span line) {
    int64_t number = 0;
    return !line.length || span_to_fixed(span_from(line, starts_series(line) ? 2 : 0), 0, &number);
}
