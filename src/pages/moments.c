#include "pages/moments.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "pages/explorer.h"
#include "pages/html.h"
#include "pages/record_figures.h"

enum { MOST_EVENTS_OF_A_KIND = 300 };

#define WHEN_AND_WHERE                                                                             \
    "<th>Peak at (UT)</th><th>From</th><th>To</th><th class=\"n\">Latitude (&deg;)</th>"           \
    "<th class=\"n\">Longitude (&deg;)</th><th class=\"n\">QD latitude (&deg;)</th>"               \
    "<th class=\"n\">MLT (h)</th>"

static void add_clock(buffer *page, const json_t *moment, const char *key) {
    const char *time = strchr(json_text_at(moment, key), 'T');
    stamp clock;
    text_format(clock.text, sizeof clock.text, "%.8s", time ? time + 1 : "");
    html_element(page, "td", clock.text);
}

static void add_when_and_where(buffer *page, const json_t *moment, const char *peak_key) {
    static const char *const PLACE[] = {"lat", "lon", "qd_lat", "mlt"};
    add_clock(page, moment, peak_key);
    add_clock(page, moment, "start");
    add_clock(page, moment, "end");
    for (size_t i = 0; i < COUNT_OF(PLACE); i++)
        html_number(page, 2, json_number_at(moment, PLACE[i]));
}

static void add_link(buffer *page, const char *link) {
    buffer_add_text(page, "<td class=\"n\">");
    html_text(page, link);
    buffer_add_text(page, "</td>");
}

/* ---- Events ---- */

static void add_event(buffer *page, const json_t *event, bool on_links) {
    double size = json_number_at(event, "size");
    open_leading_row(page, event, "peak_time", json_text_at(event, "PRN"), on_links ? "ROTI" : "");
    add_when_and_where(page, event, "peak_time");
    if (on_links)
        add_link(page, json_text_at(event, "PRN"));
    else
        html_number(page, 0, json_number_at(event, "length_km"));
    html_number(page, fabs(size) < 100 ? 2 : 0, size);
    buffer_add_text(page, "</tr>\n");
}

static void open_event_table(buffer *page, const char *kind, const char *size, bool on_links) {
    buffer_add_text(page, "<div class=\"long\"><table id=\"events-");
    html_text(page, kind);
    buffer_printf(page, "\"><tr>" WHEN_AND_WHERE "<th class=\"n\">%s</th><th class=\"n\">Size (",
                  on_links ? "PRN" : "Length (km)");
    html_text(page, size);
    buffer_add_text(page, ")</th></tr>\n");
}

static void add_events_of_kind(buffer *page, const json_t *list, const char *kind,
                               const json_t *about) {
    size_t count = 0;
    stamp heading;
    text_copy(heading.text, sizeof heading.text, json_text_at(about, "label"));
    heading.text[0] = (char)toupper((unsigned char)heading.text[0]);
    html_element(page, "h3", heading.text);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *event = json_array_get(list, i);
        bool on_links = *json_text_at(event, "PRN");
        if (!text_same(json_text_at(event, "kind"), kind))
            continue;
        if (!count)
            open_event_table(page, kind, json_text_at(about, "size"), on_links);
        if (++count <= MOST_EVENTS_OF_A_KIND)
            add_event(page, event, on_links);
    }
    if (count)
        buffer_add_text(page, "</table></div>\n");
    else if (json_number_at(about, "observed_s") > 0)
        buffer_printf(page, "<p>None in the %.1f h in which one could have been seen.</p>\n",
                      json_number_at(about, "observed_s") / 3600);
    else
        buffer_add_text(page, "<p>None could have been seen in this day's data.</p>\n");
    if (count > MOST_EVENTS_OF_A_KIND)
        buffer_printf(page, "<p>These are the first %d of %zu. events.csv has them all.</p>\n",
                      MOST_EVENTS_OF_A_KIND, count);
}

void add_events(buffer *page, const json_t *record) {
    const json_t *events = json_object_get(record, "events");
    const char *kind = NULL;
    json_t *about = NULL;
    if (!events)
        return;
    buffer_add_text(page, "<h2>Events</h2>\n");
    json_object_foreach (json_object_get(events, "kinds"), kind, about)
        add_events_of_kind(page, json_object_get(events, "list"), kind, about);
}

/* ---- Strongest intervals ---- */

/* As events name it: "3" for GPS, else "R03". */
static stamp link_of_interval(const json_t *interval) {
    stamp link = {""};
    const char *system = json_text_at(interval, "system");
    if (!isnan(json_number_at(interval, "prn")))
        text_format(link.text, sizeof link.text, *system ? "%.1s%02.0f" : "%.1s%.0f", system,
                    json_number_at(interval, "prn"));
    return link;
}

static void add_intervals_of(buffer *page, const json_t *record, const quantity *q) {
    bool of_links = q->product->shape == SHAPE_LINKS;
    const json_t *list = json_object_get(index_in_record(record, q), "strongest");
    if (!json_array_size(list))
        return;
    buffer_printf(page,
                  "<h3>%s</h3>\n<table id=\"strongest-%s\"><tr>" WHEN_AND_WHERE
                  "%s<th class=\"n\">Peak (",
                  q->name.text, q->name.text, of_links ? "<th class=\"n\">PRN</th>" : "");
    html_markup(page, q->column->unit->markup);
    buffer_add_text(page, ")</th></tr>\n");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *interval = json_array_get(list, i);
        stamp link = link_of_interval(interval);
        open_leading_row(page, interval, "time", link.text, q->name.text);
        add_when_and_where(page, interval, "time");
        if (of_links)
            add_link(page, link.text);
        html_number(page, q->column->summary_decimals, json_number_at(interval, "peak"));
        buffer_add_text(page, "</tr>\n");
    }
    buffer_add_text(page, "</table>\n");
}

void add_strongest_intervals(buffer *page, const json_t *record, const quantity_list *indices) {
    buffer_add_text(page, "<h2>Strongest intervals</h2>\n<p>An interval lasts while the index "
                          "stays at half of its peak or more. "
                          "ROTI is placed at the pierce point.</p>\n");
    for (size_t i = 0; i < indices->count; i++)
        add_intervals_of(page, record, &indices->items[i]);
}
