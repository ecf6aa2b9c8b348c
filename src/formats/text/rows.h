/* A text table with its rows listed, so that any stretch of them can be read at once. */
#pragma once

#include "formats/dataset_format.h"
#include "formats/text/layout.h"

typedef struct {
    uint32_t start, length; /* in the text, which is at most 1 GiB */
} row_place;

typedef struct {
    buffer decoded; /* holds `text`, unless the file's own bytes do */
    slice text;
    table_layout layout;
    size_t named_columns;    /* the header's, without empty ones at its end */
    bool vectors_are_spread; /* over adjacent cells, as HAPI has them; else each is one cell */
    LIST(row_place) rows;
    /* A spreadsheet takes vectors for text, and leaves their decimal marks alone. */
    decimal_mark mark, vector_mark;
} text_table;

/* Sets `text`, as UTF-8. */
CHECKED bool text_table_decode(text_table *t, bytes content, failure *why);
/* Lists the rows that `layout` leads to. A last line that looks cut is left out, with a warning. */
CHECKED bool text_table_list_rows(text_table *t, dataset *d, failure *why);

static inline slice row_text(const text_table *t, size_t row) {
    return (slice){t->text.start + t->rows.items[row].start, t->rows.items[row].length};
}

/* For a `dataset_format` whose state is a text_table, and whose variables' `place` is their first
 * column. */
void text_table_close(void *state);
CHECKED bool text_table_read(const dataset *d, variable_values *wanted, size_t count, team *workers,
                             failure *why);
