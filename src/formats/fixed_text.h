/* Text whose fields stand in fixed columns, as Fortran writes it. Nothing is copied. */
#pragma once

#include "base/buffer.h"

typedef struct {
    const char *text; /* not ended by a NUL */
    size_t length;
} text_span;

/* Columns count from 0, where the formats' documents count from 1. */
typedef struct {
    size_t first, width;
} text_columns;

typedef struct {
    text_span rest;
    size_t number;   /* of the line last taken, from 1 */
    bool unfinished; /* that line had no line end */
} line_reader;

line_reader lines_of(bytes content);
/* Without its line end and trailing blanks. False at the end of the text. */
bool next_line(line_reader *lines, text_span *line);
bool only_blanks_remain(const line_reader *lines);

/* "line 12: <message>" */
#define FAIL_AT_LINE(why, lines, ...)                                                              \
    (failure_set(why, IONTURB_ERROR_INPUT, __VA_ARGS__), FAIL_IN(why, "line %zu", (lines)->number))

/* Past its end a line is blank. */
static inline char char_at(text_span line, size_t column) {
    return (char)(column < line.length ? line.text[column] : ' ');
}
static inline text_span span_from(text_span line, size_t column) {
    size_t skipped = MIN(column, line.length);
    return (text_span){skipped ? line.text + skipped : line.text, line.length - skipped};
}
/* Without the blanks around it. */
text_span field_of(text_span line, text_columns at);
bool span_is(text_span span, const char *text);
bool span_starts(text_span span, const char *start);
/* Printable, and cut short if need be. */
void span_copy(char *to, size_t size, text_span span);

/* "-12.5" with 3 decimals is -12500. False if it is no plain decimal number of up to 18 digits.
 * Further decimals are rounded. */
CHECKED bool span_to_fixed(text_span span, int decimals, int64_t *value);
CHECKED bool span_to_int(text_span span, int low, int high, int *value);
