/* Cuts one line of a CSV file into fields. */
#pragma once

#include "base/compiler.h"

enum { CSV_MOST_FIELDS = 256 };

typedef struct {
    char *field[CSV_MOST_FIELDS]; /* trimmed and unquoted, inside the line */
    size_t count;
} csv_row;

/* A separator inside quotes or {braces} does not count. False if either is left open, or if
 * there are too many fields. */
CHECKED bool csv_split(char *line, char separator, csv_row *row);
bool csv_row_is_empty(const csv_row *row);
/* The first field with that text, ignoring case, or -1. */
int csv_find(const csv_row *row, const char *text);
