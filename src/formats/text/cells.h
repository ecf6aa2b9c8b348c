/* The cells of a text table, and the numbers, vectors and times in them. The text is never
 * changed, so it can stay in the file's own memory and be read by several threads. */
#pragma once

#include <stdatomic.h>

#include "base/failure.h"

/* Text without a NUL at its end. */
typedef struct {
    const char *start;
    size_t length;
} slice;

static inline const char *slice_end(slice s) { return s.start + s.length; }
bool slice_same(slice a, slice b);
/* Cuts white space, no-break spaces included, off both ends. */
slice slice_trim(slice s);
/* Cuts short rather than overflows. */
void slice_copy(slice s, char *text, size_t size);
/* b'text' and 'text' become text. */
slice without_python_quotes(slice s);

enum { MOST_CELLS = 2048, BLANK_SEPARATED = ' ' };

typedef struct {
    char separator;
    bool joins_clock; /* the blank in "2015-03-17 04:05:06" separates nothing */
} dialect;

typedef struct {
    slice cell[MOST_CELLS]; /* trimmed and unquoted */
    size_t count;
} cell_row;

/* A separator inside quotes, or inside a cell that starts with a bracket, does not count. False if
 * either is left open, or if there are too many cells. */
CHECKED bool split_row(slice line, dialect form, cell_row *row);
/* Without the empty cells at its end. */
size_t used_cells(const cell_row *row);

/* '.' or ',', and 0 until a number shows which. One mark must serve a whole file: else "1,234"
 * could be either of two numbers. */
typedef _Atomic char decimal_mark;

bool is_missing_cell(slice cell);
/* NaN if it is missing. */
CHECKED bool read_number_cell(slice cell, decimal_mark *mark, double *value, failure *why);

/* {1;2;3} as VirES writes it, [1 2 3] as NumPy prints it, [1, 2, 3] or (1, 2, 3) as Python does.
 * Keeps the first `room` parts, and counts all. */
bool is_vector_cell(slice cell);
CHECKED bool read_vector_cell(slice cell, decimal_mark *mark, double *parts, size_t room,
                              size_t *count, failure *why);

/* What base/date_parse.h reads, or a CDF_EPOCH16 as cdflib prints it. A date alone is its
 * midnight, and a time of day alone is that time of 1970-01-01. TIME_MISSING if it is missing. */
CHECKED bool read_time_cell(slice cell, int64_t *unix_us, failure *why);
