#include "plot/climate_figures.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/path.h"
#include "base/text.h"

static bool shows_samples(const climate_results *r, const subject_bins *s, bin_view view) {
    for (size_t group = 0; group < r->state->groups; group++)
        if (view_has_samples(view, s->bins[grid_of_view(view)][group]))
            return true;
    return false;
}

/* The medians and counts of the usual quantities always have their four files, even if empty. */
static bool is_always_drawn(const climate_results *r, const subject_bins *s,
                            bin_statistic statistic) {
    return statistic != SHOW_SHARE && s < r->subjects + r->state->named_tallies &&
           !json_object_get(climate_part(r->state, "settings"), "of");
}

static bool list_views(const climate_results *r, const subject_bins *s, bin_statistic statistic,
                       climate_figure_list *list, failure *why) {
    static const bin_view VIEWS[] = {BINS_NORTH, BINS_SOUTH, BINS_MAGNETIC, BINS_GEOGRAPHIC};
    for (size_t g = GRID_COUNT; g < r->state->grid_count; g++)
        if (!LIST_ADD(list, ((climate_figure){s, statistic, g, BINS_MAGNETIC}), why))
            return false;
    for (size_t i = 0; i < COUNT_OF(VIEWS); i++)
        if ((is_always_drawn(r, s, statistic) || shows_samples(r, s, VIEWS[i])) &&
            !LIST_ADD(list, ((climate_figure){s, statistic, grid_of_view(VIEWS[i]), VIEWS[i]}),
                      why))
            return false;
    return true;
}

bool list_climate_figures(const climate_results *r, climate_figure_list *list, failure *why) {
    for (const subject_bins *s = r->subjects; s < r->subjects + r->subject_count; s++) {
        bool with_share = s->of.event || (!isnan(s->threshold) && has_samples(r, s));
        if ((!s->of.event && !list_views(r, s, SHOW_MEDIAN, list, why)) ||
            (with_share && !list_views(r, s, SHOW_SHARE, list, why)) ||
            !list_views(r, s, SHOW_COUNT, list, why))
            return false;
    }
    return true;
}

label name_of_climate_figure(const climate_results *r, const climate_figure *f,
                             figure_format format) {
    static const char *const NAMES[] = {
        [SHOW_MEDIAN] = "median", [SHOW_COUNT] = "count", [SHOW_SHARE] = "share"};
    const subject *of = &f->of->of;
    stamp stem = stem_of_grid(&r->state->grids[f->grid]);
    label name;
    text_format(name.text, sizeof name.text, "figures/%s_%s_%s.%s", file_name_of_subject(of).text,
                of->event && f->statistic == SHOW_SHARE ? "occurrence" : NAMES[f->statistic],
                f->grid < GRID_COUNT ? BIN_VIEW_NAMES[f->view] : stem.text,
                FIGURE_FORMAT_NAMES[format]);
    return name;
}

label word_statistic(const climate_figure *f) {
    const char *unit = unit_of_subject(&f->of->of)->markup;
    label words = {"median"};
    if (f->statistic == SHOW_COUNT)
        words = (label){"number of samples"};
    else if (f->statistic == SHOW_SHARE && f->of->of.event)
        words = (label){"occurrence"};
    else if (f->statistic == SHOW_SHARE)
        text_format(words.text, sizeof words.text, "share above %.10g%s%s", f->of->threshold,
                    unit ? " " : "", unit ? unit : "");
    return words;
}

static double highest_shown(const bin_layer *layers, size_t count, size_t cells) {
    double highest = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t cell = 0; cell < cells; cell++)
            highest = fmax(highest, shown_value(&layers[i], cell));
    return highest;
}

static scale scale_of_shares(const subject *of, double highest_percent) {
    double unit = highest_percent > 0 ? pow(10, floor(log10(highest_percent))) : 1;
    scale s = {.high = MAX(ceil(highest_percent / unit), 1) * unit};
    text_copy(s.label, sizeof s.label,
              of->event ? "Observed samples that lie in an event (%)"
                        : "Samples above the threshold (%)");
    return s;
}

/* The usual views of a quantity all have one scale. */
static bool scale_of_medians(const climate_results *r, const climate_figure *f,
                             const figure_style *style, scale *out, failure *why) {
    size_t g = f->grid < GRID_COUNT ? GRID_MAGNETIC : f->grid, count = 0;
    size_t cells = cells_of_window(&r->windows[g]);
    OWNED double *sample = allocate(r->state->groups * cells, sizeof *sample, why);
    for (size_t group = 0; sample && group < r->state->groups; group++)
        for (size_t cell = 0; cell < cells; cell++)
            sample[count++] = shown_value(&(bin_layer){f->of->bins[g][group]}, cell);
    return sample && scale_of_quantity(&f->of->of.q, style, sample, count, out, why);
}

static bool choose_scale(const climate_results *r, const climate_figure *f, const bin_layer *layers,
                         const figure_style *style, scale *out, failure *why) {
    if (f->statistic == SHOW_MEDIAN)
        return scale_of_medians(r, f, style, out, why);
    double highest = highest_shown(layers, r->state->groups, cells_of_window(&r->windows[f->grid]));
    *out = f->statistic == SHOW_SHARE
               ? scale_of_shares(&f->of->of, highest)
               : (scale){0, MAX(ceil(log10(highest)), 1), true, "Samples in the bin"};
    return true;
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

bool draw_climate_figure(const climate_results *r, const climate_figure *f, uint64_t fewest,
                         bin_atlas *atlas, const figure_style *style, const char *folder,
                         failure *why) {
    size_t groups = r->state->groups;
    bin_layer layers[MOST_GROUPS];
    stamp headings[MOST_GROUPS];
    for (size_t group = 0; group < groups; group++) {
        headings[group] = heading_of_group(climate_group_name(r->state, group));
        layers[group] =
            (bin_layer){f->of->bins[f->grid][group], groups > 1 ? headings[group].text : NULL,
                        f->statistic == SHOW_COUNT ? 1 : fewest, f->statistic};
    }
    scale colours;
    grid_frame frame = f->grid < GRID_COUNT ? magnetic_frame()
                                            : fitted_frame(&r->windows[f->grid], layers, groups);
    label statistic = f->statistic == SHOW_MEDIAN ? (label){"climatology"} : word_statistic(f);
    path title = path_format("%s: %s", title_of_subject(&f->of->of).text, statistic.text);
    binned_figure figure = {f->view,
                            layers,
                            groups,
                            &colours,
                            title.text,
                            buffer_text(&r->scope),
                            {buffer_text(&r->products), r->simulated, r->credits.text},
                            f->grid < GRID_COUNT ? NULL : &frame,
                            atlas};
    return choose_scale(r, f, layers, style, &colours, why) &&
           draw_binned_figure(
               &figure, style,
               path_join(folder, name_of_climate_figure(r, f, style->format).text).text, why);
}
