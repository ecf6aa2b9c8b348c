#include "pages/report.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/assets.h"
#include "base/file.h"
#include "base/text.h"
#include "pages/html.h"
#include "table/quantities.h"

static const struct {
    const char *unit;
    int decimals;
} INDICES[INDEX_COUNT] = {{"cm<sup>&minus;3</sup> s<sup>&minus;1</sup>", 0},
                          {"K s<sup>&minus;1</sup>", 1},
                          {"TECU s<sup>&minus;1</sup>", 4}};

static const json_t *product_part(const json_t *record, product kind, const char *key) {
    return json_object_get(
        json_object_get(json_object_get(record, "products"), PRODUCT_NAMES[kind]), key);
}

static const json_t *index_of(const json_t *record, quantity q) {
    return json_object_get(product_part(record, product_of(q), "indices"), QUANTITY_NAMES[q]);
}

static double percent_kept(const json_t *record, quantity q) {
    return 100 *
           json_number_at(product_part(record, product_of(q), "shares_kept"), QUANTITY_NAMES[q]);
}

static double highest_of(const json_t *index) {
    return json_number_at(json_array_get(json_object_get(index, "strongest"), 0), "peak");
}

static void add_element(buffer *page, const char *tag, const char *text) {
    buffer_printf(page, "<%s>", tag);
    html_text(page, text);
    buffer_printf(page, "</%s>", tag);
}

static void add_notices(buffer *page, const json_t *record) {
    buffer_add_text(page, "<ul class=\"notices\">");
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        const json_t *notes = product_part(record, kind, "notices");
        const char *absence = json_text_at(json_object_get(record, "absent"), PRODUCT_NAMES[kind]);
        if (*absence)
            add_element(page, "li", path_format("No %s: %s", PRODUCT_NAMES[kind], absence).text);
        if (product_part(record, kind, "settings"))
            add_element(page, "li",
                        path_format("%s is kept from an earlier run; run.json has its settings",
                                    PRODUCT_NAMES[kind])
                            .text);
        for (size_t i = 0; i < json_array_size(notes); i++)
            add_element(page, "li", json_text(json_array_get(notes, i)));
    }
    buffer_add_text(page, "</ul>\n");
}

static void add_summary(buffer *page, const json_t *record) {
    static const quantity MEASURED[INDEX_COUNT] = {QUANTITY_NE, QUANTITY_TE, QUANTITY_TEC};
    buffer_add_text(
        page,
        "<h2>Summary</h2>\n<table id=\"summary\"><tr><th>Index</th><th>From</th><th "
        "class=\"n\">Records</th>"
        "<th class=\"n\">Kept (%)</th><th class=\"n\">Index values</th><th class=\"n\">Median</th>"
        "<th class=\"n\">Highest</th><th>Unit</th></tr>\n");
    for (quantity q = 0; (int)q < INDEX_COUNT; q++) {
        const json_t *index = index_of(record, q);
        if (!index)
            continue;
        buffer_printf(page, "<tr><th>%s</th><td>%s</td>", QUANTITY_NAMES[q],
                      QUANTITY_NAMES[MEASURED[q]]);
        html_count(page, json_number_value(product_part(record, product_of(q), "records")));
        html_number(page, 1, percent_kept(record, MEASURED[q]));
        html_count(page, json_number_at(index, "count"));
        html_number(page, INDICES[q].decimals, json_number_at(index, "median"));
        html_number(page, INDICES[q].decimals, highest_of(index));
        buffer_printf(page, "<td>%s</td></tr>\n", INDICES[q].unit);
    }
    buffer_add_text(page, "</table>\n");
    add_notices(page, record);
}

/* The script builds its menus from this list, which also serves readers without scripts. */
static void add_files(buffer *page, const json_t *record, bool figures) {
    const char *name = NULL;
    json_t *size = NULL;
    buffer_printf(page, "<ul id=\"%s\" class=\"files\">\n",
                  figures ? "figure-files" : "data-files");
    json_object_foreach (json_object_get(record, "files"), name, size) {
        if (text_starts(name, "Output/figures/") != figures)
            continue;
        buffer_add_text(page, "<li>");
        html_link(page, name, path_name(name));
        buffer_printf(page, " <small>%.1f MB</small></li>\n", json_number_value(size) / 1e6);
    }
    buffer_add_text(page, "</ul>\n");
}

static void add_figures(buffer *page, const json_t *record) {
    buffer_add_text(page, "<h2>Figures</h2>\n<div id=\"viewer\" hidden><form>"
                          "<label>Quantity <select id=\"quantity\"></select></label>"
                          "<label>View <select id=\"view\"></select></label>"
                          "<label>GPS satellite <select id=\"prn\"></select></label></form>"
                          "<div id=\"stage\"></div></div>\n"
                          "<p id=\"no-figures\" hidden>This run drew no figures.</p>\n"
                          "<details><summary>All figure files</summary>\n");
    add_files(page, record, true);
    buffer_add_text(page, "</details>\n");
}

static stamp clock_in(const json_t *interval, const char *key) {
    const char *time = strchr(json_text_at(interval, key), 'T');
    stamp clock;
    text_format(clock.text, sizeof clock.text, "%.8s", time ? time + 1 : "");
    return clock;
}

static void add_intervals(buffer *page, const json_t *record, quantity q) {
    const json_t *list = json_object_get(index_of(record, q), "strongest");
    if (!json_array_size(list))
        return;
    buffer_printf(
        page,
        "<h3>%s</h3>\n<table id=\"strongest-%s\"><tr><th>Peak at (UT)</th><th>From</th><th>To</th>"
        "<th class=\"n\">Latitude (&deg;)</th><th class=\"n\">Longitude (&deg;)</th><th "
        "class=\"n\">QD latitude (&deg;)</th>"
        "<th class=\"n\">MLT (h)</th>%s<th class=\"n\">Peak (%s)</th></tr>\n",
        QUANTITY_NAMES[q], QUANTITY_NAMES[q], q == QUANTITY_ROTI ? "<th class=\"n\">PRN</th>" : "",
        INDICES[q].unit);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *interval = json_array_get(list, i);
        buffer_add_text(page, "<tr>");
        for (const char *const *key = (const char *const[]){"time", "start", "end", NULL}; *key;
             key++)
            add_element(page, "td", clock_in(interval, *key).text);
        for (const char *const *key = (const char *const[]){"lat", "lon", "qd_lat", "mlt", NULL};
             *key; key++)
            html_number(page, 2, json_number_at(interval, *key));
        if (q == QUANTITY_ROTI)
            html_count(page, json_number_at(interval, "prn"));
        html_number(page, INDICES[q].decimals, json_number_at(interval, "peak"));
        buffer_add_text(page, "</tr>\n");
    }
    buffer_add_text(page, "</table>\n");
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
            add_element(page, "td", json_text_at(json_array_get(inputs, i), *key));
        html_count(page, json_number_at(json_array_get(inputs, i), "size"));
        buffer_add_text(page, "</tr>\n");
    }
    SCOPED(buffer) settings = {0};
    json_print(json_object_get(record, "settings"), false, &settings);
    buffer_add_text(page, "</table>\n<p>");
    add_element(page, "code", buffer_text(&settings));
    buffer_add_text(page,
                    "</p>\n<p>All of this is also in <a href=\"run.json\">run.json</a>.</p>\n");
}

bool write_day_report(const json_t *record, const char *name, failure *why) {
    SCOPED(buffer) page = {0};
    bool simulated = json_flag_at(record, "simulated");
    html_begin(
        &page,
        path_format("Swarm %s, %s", json_text_at(record, "satellite"), json_text_at(record, "day"))
            .text,
        simulated);
    add_summary(&page, record);
    add_figures(&page, record);
    buffer_add_text(&page, "<h2>Strongest intervals</h2>\n<p>An interval lasts while the index "
                           "stays at half of its peak or more. "
                           "ROTI is placed at the pierce point.</p>\n");
    for (quantity q = 0; (int)q < INDEX_COUNT; q++)
        add_intervals(&page, record, q);
    buffer_add_text(&page, "<h2>Data</h2>\n");
    add_files(&page, record, false);
    add_provenance(&page, record);
    buffer_printf(&page, "<script>\n%s</script>\n", (const char *)ASSET_REPORT_JS.data);
    html_end(&page, simulated);
    return write_buffer(name, &page, why);
}

void index_add_day(index_page *page, const char *folder_name, const json_t *record) {
    buffer *out = &page->rows;
    bool simulated = json_flag_at(record, "simulated");
    page->simulated |= simulated;
    buffer_add_text(out, "<tr><td>");
    html_link(out, path_join(folder_name, "report.html").text, json_text_at(record, "day"));
    buffer_printf(out, "%s</td>", simulated ? " (simulated)" : "");
    add_element(out, "td", json_text_at(record, "satellite"));
    html_number(out, 1, percent_kept(record, QUANTITY_NE));
    html_number(out, 1, percent_kept(record, QUANTITY_TE));
    for (quantity q = 0; (int)q < INDEX_COUNT; q++) {
        html_number(out, INDICES[q].decimals, json_number_at(index_of(record, q), "median"));
        html_number(out, INDICES[q].decimals, highest_of(index_of(record, q)));
    }
    buffer_add_text(out, "</tr>\n");
}

void index_add_panel(index_page *page, const char *file_name) {
    buffer_add_text(&page->panels, "<p>");
    html_link(&page->panels, file_name, file_name);
    if (!text_ends_ignoring_case(file_name, ".pdf")) {
        buffer_add_text(&page->panels, "<img alt=\"Days by indices\" src=\"");
        html_path(&page->panels, file_name);
        buffer_add_text(&page->panels, "\">");
    }
    buffer_add_text(&page->panels, "</p>\n");
}

bool write_index_page(const index_page *page, const char *name, failure *why) {
    SCOPED(buffer) out = {0};
    html_begin(&out, "Swarm turbulence indices, day by day", page->simulated);
    buffer_add_text(&out, "<table id=\"days\"><tr><th>Day</th><th>Swarm</th><th class=\"n\">Ne "
                          "kept (%)</th><th class=\"n\">Te kept (%)</th>");
    for (quantity q = 0; (int)q < INDEX_COUNT; q++)
        buffer_printf(
            &out, "<th class=\"n\">Median %s<br><small>%s</small></th><th class=\"n\">Highest</th>",
            QUANTITY_NAMES[q], INDICES[q].unit);
    buffer_printf(&out, "</tr>\n%s</table>\n<div class=\"panels\">\n%s</div>\n",
                  buffer_text(&page->rows), buffer_text(&page->panels));
    html_end(&out, page->simulated);
    return buffer_ok(&page->rows, why) && buffer_ok(&page->panels, why) &&
           write_buffer(name, &out, why);
}

void index_page_free(index_page *page) {
    buffer_free(&page->rows);
    buffer_free(&page->panels);
}

bool may_replace_page(const char *name) {
    SCOPED(mapped_file) file = {0};
    failure ignored;
    return access(name, F_OK) != 0 || (map_file(name, &file, &ignored) &&
                                       memmem(file.content.data, MIN(file.content.size, 200),
                                              HTML_GENERATOR, strlen(HTML_GENERATOR)));
}
