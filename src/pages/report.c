#include "pages/report.h"

#include <math.h>
#include <string.h>

#include "base/assets.h"
#include "base/file.h"
#include "base/text.h"
#include "missions/labels.h"
#include "pages/explorer.h"
#include "pages/explorer_series.h"
#include "pages/html.h"
#include "pages/moments.h"
#include "pages/record_figures.h"

static void add_notices(buffer *page, const json_t *record, const product_list *products) {
    buffer_add_text(page, "<ul class=\"notices\">");
    for (size_t p = 0; p < products->count; p++) {
        const product *kind = products->items[p];
        const json_t *summary = product_in_record(record, kind),
                     *notes = json_object_get(summary, "notices");
        const char *absence = absence_in_record(record, kind);
        if (*absence)
            html_element(page, "li", path_format("No %s: %s", kind->name, absence).text);
        if (json_flag_at(summary, "kept"))
            html_element(
                page, "li",
                path_format("%s is kept from an earlier run; run.json has its settings", kind->name)
                    .text);
        for (size_t i = 0; i < json_array_size(notes); i++)
            html_element(page, "li", json_text(json_array_get(notes, i)));
    }
    buffer_add_text(page, "</ul>\n");
}

static void add_summary(buffer *page, const json_t *record, const quantity_list *indices) {
    buffer_add_text(
        page,
        "<h2>Summary</h2>\n<table id=\"summary\"><tr><th>Index</th><th>From</th><th "
        "class=\"n\">Records</th>"
        "<th class=\"n\">Kept (%)</th><th class=\"n\">Index values</th><th class=\"n\">Median</th>"
        "<th class=\"n\">Highest</th><th>Unit</th></tr>\n");
    for (const quantity *q = indices->items; q < indices->items + indices->count; q++) {
        const json_t *index = index_in_record(record, q);
        if (!index)
            continue;
        buffer_printf(page, "<tr><th>%s</th><td>%s</td>", q->name.text, measured_for(q).name.text);
        html_count(page, json_number_at(product_in_record(record, q->product), "records"));
        html_number(page, 1, percent_kept(record, q));
        html_count(page, json_number_at(index, "count"));
        html_number(page, q->column->summary_decimals, json_number_at(index, "median"));
        html_number(page, q->column->summary_decimals, highest_in_record(record, q));
        buffer_add_text(page, "<td>");
        html_markup(page, q->column->unit->markup);
        buffer_add_text(page, "</td></tr>\n");
    }
    buffer_add_text(page, "</table>\n");
}

/* The script builds its menus from this list, which also serves readers without scripts. */
static void add_files(buffer *page, const json_t *record, bool figures) {
    const char *name = NULL;
    json_t *size = NULL;
    buffer_printf(page, "<ul id=\"%s\" class=\"files\">\n",
                  figures ? "figure-files" : "data-files");
    json_object_foreach (json_object_get(record, "files"), name, size) {
        if (text_starts(name, "Output/figures/") != figures || text_starts(name, PAGES_FOLDER "/"))
            continue;
        buffer_add_text(page, "<li>");
        html_link(page, name, path_name(name));
        buffer_printf(page, " <small>%.1f MB</small></li>\n", json_number_value(size) / 1e6);
    }
    buffer_add_text(page, "</ul>\n");
}

static void add_figures(buffer *page, const json_t *record, satellite_day id) {
    buffer_printf(page, "<h2>Figures</h2>\n<div id=\"viewer\" data-stem=\"%s\" hidden>",
                  day_stem(id).text);
    buffer_add_text(page, "<form>"
                          "<label>Quantity <select id=\"quantity\"></select></label>"
                          "<label>View <select id=\"view\"></select></label>"
                          "<label>Link <select id=\"prn\"></select></label></form>"
                          "<div id=\"stage\"></div></div>\n"
                          "<p id=\"no-figures\" hidden>This run drew no figures.</p>\n"
                          "<details><summary>All figure files</summary>\n");
    add_files(page, record, true);
    buffer_add_text(page, "</details>\n");
}

static void add_provenance(buffer *page, const json_t *record) {
    const json_t *inputs = json_object_get(record, "inputs");
    buffer_add_text(page, "<h2>Inputs and settings</h2>\n<table "
                          "id=\"inputs\"><tr><th>File</th><th>Version</th><th>Checksum</th>"
                          "<th class=\"n\">Bytes</th></tr>\n");
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        buffer_add_text(page, "<tr>");
        for (const char *const *key = (const char *const[]){"name", "version", "checksum", NULL};
             *key; key++)
            html_element(page, "td", json_text_at(json_array_get(inputs, i), *key));
        html_count(page, json_number_at(json_array_get(inputs, i), "size"));
        buffer_add_text(page, "</tr>\n");
    }
    SCOPED(buffer) settings = {0};
    json_print(json_object_get(record, "settings"), false, &settings);
    buffer_add_text(page, "</table>\n<p>");
    html_element(page, "code", buffer_text(&settings));
    buffer_add_text(page,
                    "</p>\n<p>All of this is also in <a href=\"run.json\">run.json</a>.</p>\n");
}

bool write_day_report(const json_t *record, const char *name, failure *why) {
    SCOPED(buffer) page = {0};
    SCOPED(product_list) products = {0};
    SCOPED(quantity_list) indices = {0};
    satellite_day id;
    if (!day_in_record(record, &id))
        return FAIL_INPUT(why, "%s: its record names no day", name);
    if (!products_in_record(record, &products, why) ||
        !add_indices_of_record(record, &indices, why))
        return false;
    bool simulated = json_flag_at(record, "simulated");
    html_begin(&page, path_format("%s, %s", id.satellite->title, json_text_at(record, "day")).text,
               simulated);
    add_summary(&page, record, &indices);
    add_notices(&page, record, &products);
    add_explorer(&page, record);
    add_events(&page, record);
    add_strongest_intervals(&page, record, &indices);
    add_figures(&page, record, id);
    buffer_add_text(&page, "<h2>Data</h2>\n");
    add_files(&page, record, false);
    add_provenance(&page, record);
    buffer_printf(&page, "<script>\n%s</script>\n", (const char *)ASSET_REPORT_JS.data);
    add_explorer_scripts(&page, record);
    html_end(&page, id.satellite->credit, simulated);
    return write_buffer(name, &page, why);
}
