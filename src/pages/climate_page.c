#include "pages/climate_page.h"

#include <math.h>

#include "base/file.h"
#include "base/text.h"
#include "pages/html.h"
#include "write/climate_files.h"
#include "write/climate_netcdf.h"

enum { MOST_DAYS_LISTED = 200 };

static void add_notices(buffer *page, const climate_results *r) {
    buffer_add_text(page, "<ul class=\"notices\">");
    for (size_t i = 0; i < json_array_size(r->notices); i++)
        html_element(page, "li", json_text(json_array_get(r->notices, i)));
    buffer_add_text(page, "</ul>\n");
}

static void add_value(buffer *page, double value) {
    int decimals = isfinite(value) && value != 0 ? 3 - (int)floor(log10(fabs(value))) : 0;
    html_number(page, CLAMP(decimals, 0, 8), value);
}

static void add_summary_row(buffer *page, const climate_results *r, const subject_bins *s,
                            size_t group) {
    bin total = total_of_group(r, s, group);
    buffer_add_text(page, "<tr><th>");
    html_markup(page, title_of_subject(&s->of).text);
    buffer_add_text(page, "</th>");
    if (r->state->groups > 1)
        html_element(page, "td", climate_group_name(r->state, group));
    html_count(page, (double)total.count);
    add_value(page, s->of.event ? NAN : total.mean);
    if (s->of.event || isnan(s->threshold))
        html_number(page, 0, NAN);
    else
        buffer_printf(page, "<td class=\"n\">%.10g</td>", s->threshold);
    buffer_add_text(page, "<td>");
    html_markup(page, unit_of_subject(&s->of)->markup);
    buffer_add_text(page, "</td>");
    html_number(page, 2, 100 * total.share_above);
    buffer_add_text(page, "</tr>\n");
}

static void add_summary(buffer *page, const climate_results *r) {
    buffer_printf(
        page,
        "<h2>Summary</h2>\n<table id=\"summary\"><tr><th>Quantity</th>%s"
        "<th class=\"n\">Samples</th><th class=\"n\">Mean</th><th class=\"n\">Threshold</th>"
        "<th>Unit</th><th class=\"n\">Above it, or in an event (%%)</th></tr>\n",
        r->state->groups > 1 ? "<th>Group</th>" : "");
    for (size_t i = 0; i < r->subject_count; i++)
        for (size_t group = 0; group < r->state->groups; group++)
            add_summary_row(page, r, &r->subjects[i], group);
    buffer_add_text(page, "</table>\n");
}

/* ---- Figures ---- */

static void add_figure(buffer *page, const climate_results *r, const climate_figure *f,
                       figure_format format) {
    label name = name_of_climate_figure(r, f, format);
    bool is_wide = f->grid >= GRID_COUNT || r->state->groups > 1;
    buffer_printf(page, "<a%s href=\"", is_wide ? " style=\"grid-column: 1 / -1\"" : "");
    html_path(page, name.text);
    buffer_add_text(page, "\">");
    if (format == FIGURE_PDF) {
        html_text(page, path_name(name.text));
    } else {
        buffer_add_text(page, "<img loading=\"lazy\" src=\"");
        html_path(page, name.text);
        buffer_add_text(page, "\" alt=\"");
        html_text(page, path_name(name.text));
        buffer_add_text(page, "\">");
    }
    buffer_add_text(page, "</a>\n");
}

/* Those of one subject and statistic, which fold away. Returns the next figure. */
static const climate_figure *add_views(buffer *page, const climate_results *r,
                                       const climate_figure *first, const climate_figure *end,
                                       bool open, figure_format format) {
    const climate_figure *f = first;
    buffer_printf(page, "<details%s><summary>", open ? " open" : "");
    html_markup(page, word_statistic(first).text);
    buffer_add_text(page, "</summary>\n<div class=\"panels\">\n");
    for (; f < end && f->of == first->of && f->statistic == first->statistic; f++)
        add_figure(page, r, f, format);
    buffer_add_text(page, "</div></details>\n");
    return f;
}

static void add_figures(buffer *page, const climate_results *r, const climate_figure_list *figures,
                        figure_format format) {
    buffer_add_text(page, "<h2>Figures</h2>\n");
    if (!figures->count) {
        buffer_add_text(page, "<p>This run drew no figures.</p>\n");
        return;
    }
    const climate_figure *end = figures->items + figures->count;
    const subject_bins *last = NULL;
    for (const climate_figure *f = figures->items; f < end;) {
        bool is_new = f->of != last;
        last = f->of;
        if (is_new) {
            buffer_add_text(page, "<h3>");
            html_markup(page, title_of_subject(&f->of->of).text);
            buffer_add_text(page, "</h3>\n");
        }
        f = add_views(page, r, f, end, is_new && has_samples(r, f->of), format);
    }
}

/* ---- What it was made from ---- */

static void add_days(buffer *page, const climate_results *r) {
    size_t lacking = 0;
    buffer_printf(page, "<h2>Days</h2>\n<p>%s used, %s missed; %s with a failure.</p>\n",
                  with_commas(r->days.used).text, with_commas(r->days.missed).text,
                  with_commas(r->days.failed.count).text);
    for (ledger_walk w = {0}; next_entry(r->state->ledger, &w);) {
        if ((w.fate != FATE_MISSED && w.fate != FATE_FAILED) || ++lacking > MOST_DAYS_LISTED)
            continue;
        if (lacking == 1)
            buffer_add_text(
                page, "<details><summary>What is lacking</summary>\n<table id=\"lacking\"><tr>"
                      "<th>Day</th><th>Product</th><th>Status</th><th>Reason</th></tr>\n");
        buffer_add_text(page, "<tr>");
        html_element(page, "td", w.day_name);
        html_element(page, "td", w.product_name);
        html_element(page, "td", name_of_fate(w.fate));
        html_element(page, "td", json_text_at(w.entry, "reason"));
        buffer_add_text(page, "</tr>\n");
    }
    if (lacking)
        buffer_printf(page, "</table>\n%s</details>\n",
                      lacking > MOST_DAYS_LISTED ? "<p>" DAYS_NAME " has the rest.</p>\n" : "");
}

static void add_file(buffer *page, const char *name) {
    buffer_add_text(page, "<li>");
    html_link(page, name, name);
    buffer_add_text(page, "</li>\n");
}

static void add_files(buffer *page, const climate *c) {
    buffer_add_text(page, "<h2>Data</h2>\n<ul id=\"data-files\" class=\"files\">\n");
    for (size_t g = 0; g < c->grid_count; g++)
        add_file(page, name_of_bins_file(c, g).text);
    for (size_t g = 0; g < c->grid_count; g++)
        if (grid_has_netcdf(g))
            add_file(page, name_of_netcdf_file(c, g).text);
    add_file(page, DAYS_NAME);
    add_file(page, INPUTS_NAME);
    add_file(page, SUMMARY_NAME);
    buffer_add_text(page, "</ul>\n");
}

static void add_settings(buffer *page, const climate_results *r) {
    SCOPED(buffer) settings = {0};
    json_print(climate_part(r->state, "settings"), false, &settings);
    buffer_add_text(page, "<h2>Products and settings</h2>\n");
    html_element(page, "p", buffer_text(&r->products));
    buffer_add_text(page, "\n<p>");
    html_element(page, "code", buffer_text(&settings));
    buffer_add_text(page, "</p>\n");
}

bool write_climate_page(const climate_results *r, const climate_figure_list *figures,
                        figure_format format, const char *folder, failure *why) {
    SCOPED(buffer) page = {0};
    html_begin(&page, "Climatology", r->simulated);
    html_element(&page, "p", buffer_text(&r->scope));
    add_notices(&page, r);
    add_summary(&page, r);
    add_figures(&page, r, figures, format);
    add_days(&page, r);
    add_files(&page, r->state);
    add_settings(&page, r);
    html_end(&page, r->credits.text, r->simulated);
    return write_buffer(path_join(folder, CLIMATE_PAGE_NAME).text, &page, why);
}
