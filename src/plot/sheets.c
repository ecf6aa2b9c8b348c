#include "plot/sheets.h"

#include "base/file.h"
#include "plot/binned.h"

bool draw_panel(const panel_row *rows, size_t count, const quantity_list *indices, bool south,
                credit source, const figure_style *style, const char *name, failure *why) {
    enum {
        NARROWEST = 600,
        LEFT = 32,
        CELL_WIDTH = 236,
        CELL_HEIGHT = 226,
        TOP = HEADING_HEIGHT + 22
    };
    double bar_y = TOP + CELL_HEIGHT * (double)count + 8;
    const char *statistic = "Median";
    SCOPED(canvas) c = {0};
    if (!canvas_open(&c, style, MAX(LEFT + (double)indices->count * CELL_WIDTH + 8, NARROWEST),
                     bar_y + COLOUR_BAR_HEIGHT + FOOTER_HEIGHT, why))
        return false;
    lettering heading = {.size = 15, .anchor = 0.5};
    for (size_t n = 0; n < indices->count; n++) {
        const quantity *q = &indices->items[n];
        box cell = {LEFT + CELL_WIDTH * (double)n, TOP, CELL_WIDTH, CELL_HEIGHT};
        overflow beyond = {0};
        scale s;
        if (!scale_of_quantity(q, style, NULL, 0, &s, why))
            return false;
        for (size_t i = 0; i < count; i++) {
            cell.y = TOP + CELL_HEIGHT * (double)i;
            bin_layer layer = {.bins = bins_named(&rows[i].bins, q->name.text)};
            statistic = layer.bins ? name_of_statistic(&layer) : statistic;
            draw_bins(&c, south ? BINS_SOUTH : BINS_NORTH, cell, &layer, &s, 11, &beyond);
        }
        put_text(&c, (point){cell.x + CELL_WIDTH / 2.0, TOP - 12}, heading, "%s", q->name.text);
        draw_colour_bar(&c, (point){cell.x + CELL_WIDTH / 2.0, bar_y}, 184, &s, beyond);
    }
    heading.upright = true;
    for (size_t i = 0; i < count; i++)
        put_text(&c, (point){20, TOP + CELL_HEIGHT * ((double)i + 0.5)}, heading, "%s, %s",
                 format_day(rows[i].id.day, "-").text, rows[i].id.satellite->title);
    draw_heading_and_footer(
        &c, south ? "Southern hemisphere" : "Northern hemisphere",
        path_format("%s in bins of 2\u00B0 of Quasi-Dipole latitude by 0.25 h of MLT", statistic)
            .text,
        source);
    return canvas_save(&c, name, why);
}
