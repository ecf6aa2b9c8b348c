/* Works out, from the start of a text, how its table is laid out: the separator, the header, and
 * where the values begin. Titles, comments and a line of units may come before them. */
#pragma once

#include "formats/text/cells.h"

typedef struct {
    dialect form;
    slice header, units; /* lines without a comment mark; empty where there is none */
    size_t columns;      /* under the header, or else in a row */
    const char *body;    /* the first line after them */
    const char *heading; /* the header's line, or else the body: what is before is comment */
} table_layout;

/* False if it is no table of three columns or more. */
CHECKED bool find_table_layout(slice text, table_layout *layout);

/* Takes the next row off `rest`. A line end inside quotes belongs to the row. */
slice next_row(slice *rest);
/* Starts with # or, as MATLAB's do, with %. */
bool is_comment(slice line);
/* Nothing but separators, quotes and blanks. */
bool is_empty_row(slice line);
/* How many of its cells are numbers, vectors or times. */
size_t count_values(const cell_row *row);
