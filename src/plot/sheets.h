/* Several days on one sheet. */
#pragma once

#include "missions/labels.h"
#include "plot/furniture.h"
#include "table/bin_set.h"

typedef struct {
    satellite_day id;
    bin_set bins;
} panel_row;

/* The paper's Figures 4 and 5: days as rows, the indices as columns, one scale for each column. */
CHECKED bool draw_panel(const panel_row *rows, size_t count, const quantity_list *indices,
                        bool south, credit source, const figure_style *style, const char *name,
                        failure *why);
