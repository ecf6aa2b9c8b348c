#include "pages/index_page.h"

#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "missions/catalogue.h"
#include "missions/labels.h"
#include "pages/html.h"
#include "pages/record_figures.h"

/* A mission has 14,000 days, and a whole record takes 100 kB of memory. */
static void cut_down(json_t *record) {
    const char *name = NULL, *index_name = NULL;
    json_t *summary = NULL, *index = NULL;
    json_object_del(record, "files");
    json_object_del(record, "checksums");
    json_object_del(record, "events");
    json_object_del(record, "inputs");
    json_object_del(record, "settings");
    json_object_foreach (json_object_get(record, "products"), name, summary) {
        json_object_del(summary, "coverage");
        json_object_del(summary, "settings");
        json_object_foreach (json_object_get(summary, "indices"), index_name, index) {
            json_t *strongest = json_object_get(index, "strongest");
            while (json_array_size(strongest) > 1)
                json_array_remove(strongest, json_array_size(strongest) - 1);
        }
    }
}

void index_add_day(index_page *page, const char *folder_name, json_t *record) {
    page->days = page->days ? page->days : json_object();
    cut_down(record);
    json_object_set(page->days, folder_name, record);
}

void index_add_unmade(index_page *page, const char *name, bool has_no_data, const char *reason) {
    buffer_add_text(&page->unmade, "<tr>");
    html_element(&page->unmade, "td", name);
    html_element(&page->unmade, "td", has_no_data ? "no data" : "failed");
    html_element(&page->unmade, "td", reason);
    buffer_add_text(&page->unmade, "</tr>\n");
}

void index_add_figure(index_page *page, const char *file_name, bool is_wide) {
    buffer_add_text(&page->panels, is_wide ? "<p style=\"grid-column: 1 / -1\">" : "<p>");
    html_link(&page->panels, file_name, file_name);
    if (!text_ends_ignoring_case(file_name, ".pdf")) {
        buffer_add_text(&page->panels, "<img alt=\"The indices of these days\" src=\"");
        html_path(&page->panels, file_name);
        buffer_add_text(&page->panels, "\">");
    }
    buffer_add_text(&page->panels, "</p>\n");
}

/* Only a track's values have flags. */
static bool has_share_column(const quantity *index) { return index->product->shape == SHAPE_TRACK; }

static void add_row(buffer *out, const char *folder_name, const json_t *record,
                    const quantity_list *indices) {
    buffer_add_text(out, "<tr><td>");
    html_link(out, path_join(folder_name, "report.html").text, json_text_at(record, "day"));
    buffer_printf(out, "%s</td>", json_flag_at(record, "simulated") ? " (simulated)" : "");
    html_element(out, "td", json_text_at(record, "satellite"));
    for (size_t i = 0; i < indices->count; i++)
        if (has_share_column(&indices->items[i]))
            html_number(out, 1, percent_kept(record, &indices->items[i]));
    for (const quantity *q = indices->items; q < indices->items + indices->count; q++) {
        html_number(out, q->column->summary_decimals,
                    json_number_at(index_in_record(record, q), "median"));
        html_number(out, q->column->summary_decimals, highest_in_record(record, q));
    }
    buffer_add_text(out, "</tr>\n");
}

static void add_headings(buffer *out, const char *mission_name, const quantity_list *indices) {
    buffer_add_text(out, "<table id=\"days\"><tr><th>Day</th>");
    html_element(out, "th", mission_name);
    for (size_t i = 0; i < indices->count; i++)
        if (has_share_column(&indices->items[i]))
            buffer_printf(out, "<th class=\"n\">%s kept (%%)</th>",
                          measured_for(&indices->items[i]).name.text);
    for (const quantity *q = indices->items; q < indices->items + indices->count; q++) {
        buffer_printf(out, "<th class=\"n\">Median %s<br><small>", q->name.text);
        html_markup(out, q->column->unit->markup);
        buffer_add_text(out, "</small></th><th class=\"n\">Highest</th>");
    }
    buffer_add_text(out, "</tr>\n");
}

static const char *common_mission(const satellite_list *satellites) {
    for (size_t i = 1; i < satellites->count; i++)
        if (satellites->items[i]->mission != satellites->items[0]->mission)
            return "Satellite";
    return satellites->count ? satellites->items[0]->mission->name : "Satellite";
}

bool write_index_page(const index_page *page, const char *name, failure *why) {
    SCOPED(buffer) out = {0};
    SCOPED(quantity_list) indices = {0};
    SCOPED(satellite_list) satellites = {0};
    bool simulated = false;
    const char *folder_name = NULL;
    json_t *record = NULL;
    json_object_foreach (page->days, folder_name, record) {
        satellite_day id;
        simulated |= json_flag_at(record, "simulated");
        if (!add_indices_of_record(record, &indices, why) ||
            (day_in_record(record, &id) && !satellite_list_add(&satellites, id.satellite, why)))
            return false;
    }
    html_begin(&out,
               path_format("%s turbulence indices, day by day", common_mission(&satellites)).text,
               simulated);
    add_headings(&out, common_mission(&satellites), &indices);
    json_object_foreach (page->days, folder_name, record) {
        add_row(&out, folder_name, record, &indices);
    }
    buffer_add_text(&out, "</table>\n");
    if (page->unmade.size)
        buffer_printf(&out,
                      "<h2>Days that the last run could not make</h2>\n<p>If such a day is also "
                      "listed above, those are the results of an earlier run.</p>\n<table "
                      "id=\"unmade\"><tr><th>Day</th><th>Outcome</th><th>Reason</th></tr>\n%s"
                      "</table>\n",
                      buffer_text(&page->unmade));
    buffer_printf(&out, "<div class=\"panels\">\n%s</div>\n", buffer_text(&page->panels));
    html_end(&out, credits_of(&satellites).text, simulated);
    return buffer_ok(&page->panels, why) && buffer_ok(&page->unmade, why) &&
           write_buffer(name, &out, why);
}

void index_page_free(index_page *page) {
    json_decref(page->days);
    buffer_free(&page->panels);
    buffer_free(&page->unmade);
}

bool is_page_of_ours(const char *name) {
    enum { HEAD_SIZE = 200 };
    SCOPED(buffer) head = {0};
    failure ignored;
    return read_file_start(name, HEAD_SIZE, &head, &ignored) &&
           strstr(buffer_text(&head), HTML_GENERATOR);
}

bool may_replace_page(const char *name) {
    struct stat status;
    return lstat(name, &status) != 0 || is_page_of_ours(name);
}
