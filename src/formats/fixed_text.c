#include "formats/fixed_text.h"

#include <string.h>

#include "base/text.h"

enum { MOST_DIGITS = 18 };
#define UTF8_MARK "\xEF\xBB\xBF"
#define DOS_END_OF_FILE '\x1A'

line_reader lines_of(bytes content) {
    text_span all = {(const char *)content.data, content.size};
    return (line_reader){span_starts(all, UTF8_MARK) ? span_from(all, strlen(UTF8_MARK)) : all};
}

bool next_line(line_reader *lines, text_span *line) {
    if (!lines->rest.length)
        return false;
    const char *start = lines->rest.text, *end = memchr(start, '\n', lines->rest.length);
    size_t length = end ? (size_t)(end - start) : lines->rest.length;
    lines->rest = span_from(lines->rest, length + 1);
    lines->number++;
    lines->unfinished = !end;
    while (length && (start[length - 1] == ' ' || start[length - 1] == '\r'))
        length--;
    *line = (text_span){start, length};
    return true;
}

bool only_blanks_remain(const line_reader *lines) {
    for (size_t i = 0; i < lines->rest.length; i++) {
        char c = lines->rest.text[i];
        if (c != ' ' && c != '\r' && c != '\n' && c != DOS_END_OF_FILE)
            return false;
    }
    return true;
}

text_span field_of(text_span line, text_columns at) {
    text_span field = span_from(line, at.first);
    field.length = MIN(field.length, at.width);
    while (field.length && field.text[field.length - 1] == ' ')
        field.length--;
    size_t blanks = 0;
    while (blanks < field.length && field.text[blanks] == ' ')
        blanks++;
    return span_from(field, blanks);
}

bool span_starts(text_span span, const char *start) {
    size_t length = strlen(start);
    return span.length >= length && (!length || memcmp(span.text, start, length) == 0);
}

bool span_is(text_span span, const char *text) {
    return span.length == strlen(text) && span_starts(span, text);
}

void span_copy(char *to, size_t size, text_span span) {
    text_format(to, size, "%.*s", (int)MIN(span.length, size - 1), span.text);
    text_make_printable(to);
}

bool span_to_fixed(text_span span, int decimals, int64_t *value) {
    bool negative = char_at(span, 0) == '-';
    size_t at = negative || char_at(span, 0) == '+' ? 1 : 0;
    int64_t sum = 0;
    int digits = 0;
    for (; is_digit(char_at(span, at)); at++) {
        if (++digits + decimals > MOST_DIGITS)
            return false;
        sum = 10 * sum + (span.text[at] - '0');
    }
    if (char_at(span, at) == '.')
        at++;
    if (!digits && !is_digit(char_at(span, at)))
        return false;
    for (int i = 0; i < decimals; i++)
        sum = 10 * sum + (is_digit(char_at(span, at)) ? span.text[at++] - '0' : 0);
    if (is_digit(char_at(span, at)) && span.text[at] >= '5')
        sum++;
    while (is_digit(char_at(span, at)))
        at++;
    *value = negative ? -sum : sum;
    return at == span.length;
}

bool span_to_int(text_span span, int low, int high, int *value) {
    int64_t whole = 0;
    if (!span_to_fixed(span, 0, &whole) || memchr(span.text, '.', span.length) || whole < low ||
        whole > high)
        return false;
    *value = (int)whole;
    return true;
}
