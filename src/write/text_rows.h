/* Rows of a table as text, a block of NUMBER_BATCH at a time. */
#pragma once

#include "base/number.h"
#include "base/parallel.h"
#include "table/table.h"

/* The text of an epoch's columns. Their ranges are bounded, and need at most 122 characters. */
typedef struct {
    char text[127];
    uint8_t length;
} epoch_text;

/* Fill in the first four. */
typedef struct {
    const table *t;
    const column_list *columns;
    char separator;
    bool whole_plasma; /* TITIPy's Ne and Te are whole numbers */

    size_t epoch_columns; /* the leading ones, which `epochs` holds for all links; or 0 */
    epoch_text *epochs;
} row_speller;

CHECKED bool row_speller_start(row_speller *s, team *workers, failure *why);
static inline void row_speller_free(row_speller *s) { release_at(&s->epochs); }

/* Room for one thread's work. Release it. */
CHECKED number_batch *row_speller_room(const row_speller *s, failure *why);
/* Adds at most NUMBER_BATCH lines. In the order of time, each starts with its ISO time. */
CHECKED bool spell_rows(const row_speller *s, row_order order, size_t first, size_t count,
                        number_batch *room, buffer *text, failure *why);
