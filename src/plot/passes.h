/* What a timeline shows: a column's median for each pass of the satellite and each row of QD
 * latitude. A pass runs from one turning point of the QD latitude to the next. */
#pragma once

#include "table/table.h"

typedef enum {
    HEADING_NORTH,
    HEADING_SOUTH,
    HEADING_NONE, /* a receiver that stands still: its passes are quarters of an hour */
    HEADINGS
} heading;

enum { PASS_ROW_DEG = 2, PASS_ROWS = 180 / PASS_ROW_DEG };

typedef struct {
    int64_t unix_us; /* the mean time of its samples */
    float value;
    uint8_t heading;
    uint8_t row; /* from the south pole */
} pass_cell;

typedef LIST(pass_cell) cell_list;
static inline void cell_list_free(cell_list *list) { release_at(&list->items); }

/* Adds to `cells`. Links are placed at their pierce points. */
CHECKED bool find_pass_cells(const table *t, const column *c, cell_list *cells, failure *why);
/* Adds a cell for each pass that crosses the geographic equator, with its local time there. */
CHECKED bool find_crossings(const table *t, cell_list *crossings, failure *why);

/* By heading, row and time. */
void sort_cells(cell_list *cells);
/* Sorts them, and replaces those of one heading, row and slot of time by their median. */
CHECKED bool combine_cells(cell_list *cells, int64_t slot_us, failure *why);
