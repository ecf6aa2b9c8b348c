/* A storm at a glance: time across and QD latitude up, a row for each quantity, ascending passes
 * on the left and descending ones on the right, and the drivers below. */
#pragma once

#include "plot/driver_panel.h"
#include "plot/passes.h"

/* One quantity of one satellite. Rows of one satellite follow each other. */
typedef struct {
    const char *satellite;      /* its title */
    const cell_list *crossings; /* the satellite's, sorted */
    const cell_list *cells;     /* sorted */
    scale colours;
} timeline_row;

enum { MOST_TIMELINE_ROWS = 24 };

typedef struct {
    period days;
    const timeline_row *rows;
    size_t row_count;
    const driver_trace *drivers;
    size_t driver_count;
    int64_t slot_us; /* that the cells were combined in; 0 if each is of one pass */
    bool has_links;
    const char *title;
    const char *driver_credits; /* "" for none */
    credit source;
} timeline;

/* The slot in which to combine cells so that each is wide enough to see; 0 if single passes are. */
int64_t timeline_slot_us(period days);

CHECKED bool draw_timeline(const timeline *t, const figure_style *style, const char *name,
                           failure *why);
