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

static bool parse_number(text_span field, int64_t *number) {
    return span_to_fixed(starts_series(field) ? span_from(field, 2) : field, 0, number) &&
           !memchr(field.text, '.', field.length) && llabs(*number) <= LARGEST_DIFFERENCE;
}

static bool update_series(hatanaka_series *s, text_span field) {
    int64_t number = 0;
    if (!parse_number(field, &number))
        return false;
    if (starts_series(field))
        *s = (hatanaka_series){.running = true, .final_order = field.text[0] - '0'};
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
        text_span field = {line.text, 0};
        while (char_at(line, field.length) != ' ')
            field.length++;
        line = span_from(line, field.length + 1);
        if (!field.length)
            satellite->series[t].running = false;
        else if (!update_series(&satellite->series[t], field))
            return false;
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
