#include "plot/sheets.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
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
        for (size_t i = 0; i < count; i++, cell.y += CELL_HEIGHT) {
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

typedef struct {
    const climate_scene *scene;
    const figure_style *style;
    const char *folder;
} climate_studio;

/* One scale for all groups and, but for the counts, for all views of a quantity. */
static bool choose_scale(const climate_studio *s, size_t q, grid_kind g, bool counts, scale *out,
                         failure *why) {
    size_t count = 0;
    OWNED double *sample = allocate(s->scene->state->groups * MOST_CELLS, sizeof *sample, why);
    double most = 1;
    for (size_t group = 0; sample && group < s->scene->state->groups; group++)
        for (int cell = 0; cell < MOST_CELLS; cell++) {
            bin_layer layer = {s->scene->bins->of[group][counts ? g : GRID_MAGNETIC].items[q].bins,
                               NULL, 1, counts};
            sample[count] = shown_value(&layer, cell);
            most = fmax(most, sample[count++]);
        }
    *out = (scale){0, MAX(ceil(log10(most)), 1), true, "Samples in the bin"};
    return sample && (counts || scale_of_quantity(&s->scene->state->quantities.items[q], s->style,
                                                  sample, count, out, why));
}

/* "march-equinox" becomes "March equinox". */
static stamp heading_of_group(const char *name) {
    stamp heading;
    text_copy(heading.text, sizeof heading.text, name);
    heading.text[0] = (char)toupper((unsigned char)heading.text[0]);
    for (char *hyphen = heading.text; (hyphen = strchr(hyphen, '-'));)
        *hyphen = ' ';
    return heading;
}

static bool draw_climate_figure(void *context, size_t item, failure *why) {
    const climate_studio *s = context;
    const climate *state = s->scene->state;
    bool counts = item % 2;
    bin_view view = (bin_view)(item / 2 % BIN_VIEWS);
    size_t q = item / 2 / BIN_VIEWS;
    grid_kind g = view == BINS_GEOGRAPHIC ? GRID_GEOGRAPHIC : GRID_MAGNETIC;
    const quantity *shown = &state->quantities.items[q];
    bin_layer layers[MOST_GROUPS];
    stamp headings[MOST_GROUPS];
    for (size_t group = 0; group < state->groups; group++) {
        headings[group] = heading_of_group(climate_group_name(state, group));
        layers[group] = (bin_layer){s->scene->bins->of[group][g].items[q].bins,
                                    state->groups > 1 ? headings[group].text : NULL,
                                    counts ? 1 : s->scene->fewest, counts};
    }
    scale colours;
    path title = path_format("%s: %s", column_title(shown->column),
                             counts ? "number of samples" : "climatology");
    path name = path_format("%s/%s_%s_%s", s->folder, figure_name_of(shown).text,
                            counts ? "count" : "median", BIN_VIEW_NAMES[view]);
    return choose_scale(s, q, g, counts, &colours, why) &&
           draw_binned_figure(&(binned_figure){view, layers, state->groups, &colours, title.text,
                                               s->scene->subject, s->scene->source},
                              s->style, name.text, why);
}

bool draw_climate_figures(const climate_scene *scene, const figure_style *style, const char *folder,
                          team *workers, failure *why) {
    climate_studio s = {scene, style, folder};
    return parallel_for_at_most(workers, 6, scene->state->quantities.count * BIN_VIEWS * 2,
                                draw_climate_figure, &s, why);
}
