/* Strings, and text files as editors and spreadsheets save them. */
#pragma once

#include "base/buffer.h"
#include "base/printable.h"

/* Cuts short rather than overflows. */
void text_copy(char *to, size_t size, const char *from);
void text_format(char *to, size_t size, const char *format, ...) PRINTF(3, 4);
CHECKED char *text_duplicate(const char *text, failure *why);
bool text_same(const char *a, const char *b);
bool text_same_ignoring_case(const char *a, const char *b);
bool text_starts(const char *text, const char *start);
bool text_ends_ignoring_case(const char *text, const char *end);
/* The place of `word` in a NULL-terminated list, ignoring case, or -1. */
int text_choice(const char *word, const char *const *choices);
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* Cuts white space, no-break spaces included, off both ends. */
char *text_trim(char *text);

/* These cut up the text at *cursor, and return NULL at its end. */
char *text_next_line(char **cursor);
char *text_next_word(char **cursor, const char *separators);

/* The whole text must be the number. */
CHECKED bool text_to_double(const char *text, double *value);
CHECKED bool text_to_int(const char *text, int low, int high, int *value);

/* UTF-8, 16 or 32, with or without a byte-order mark, to UTF-8 with \n line ends. */
CHECKED bool text_decode(bytes file, buffer *text, failure *why);

/* "1,234,567" */
typedef struct {
    char text[28];
} grouped;
grouped with_commas(uint64_t number);
