#include "write/event_files.h"

#include <math.h>

#include "base/text.h"

/* Never "-0.0". */
static double rounded(double value, int decimals) {
    double unit = pow(10, decimals);
    return round(value * unit) / unit + 0.0;
}

/* With its comma; empty if it is missing. */
static void add_cell(buffer *csv, double value, int decimals) {
    if (isfinite(value))
        buffer_printf(csv, ",%.*f", decimals, rounded(value, decimals));
    else
        buffer_add_text(csv, ",");
}

static void add_names(buffer *csv, const event_number *numbers) {
    for (; numbers->name; numbers++)
        buffer_printf(csv, ",%s", numbers->name);
}

static void add_numbers(buffer *csv, const event *e, const event_number *numbers) {
    for (; numbers->name; numbers++)
        add_cell(csv, number_of_event(e, numbers), numbers->decimals);
}

/* A GPS satellite is its number, as in the tables; the others have their system's letter too. */
static stamp prn_of(const event *e) {
    stamp prn = {""};
    if (e->kind->on_links && e->link.system == SYSTEM_GPS)
        text_format(prn.text, sizeof prn.text, "%d", e->link.number);
    else if (e->kind->on_links)
        text_copy(prn.text, sizeof prn.text, link_name(e->link).text + sizeof "PRN" - 1);
    return prn;
}

static void add_event(buffer *csv, listed_event listed, const drivers *known) {
    const event *e = listed.e;
    buffer_printf(csv, "%s,%s,%s,%s,%s", e->kind->name, listed.day->satellite.id,
                  format_time(e->start_us).text, format_time(e->end_us).text,
                  format_time(e->peak_us).text);
    add_numbers(csv, e, EVENT_PLACE_AND_SIZE);
    buffer_printf(csv, ",%s", prn_of(e).text);
    add_numbers(csv, e, EVENT_DETAILS);
    add_cell(csv, listed.day->found.simulated, 0);
    for (size_t i = 0; known && i < known->count; i++)
        add_cell(csv, driver_at(known, known->series[i].of, e->peak_us),
                 known->series[i].of->decimals);
    buffer_add_text(csv, "\n");
}

bool format_events(const event_catalogue *c, const drivers *known, buffer *csv, failure *why) {
    SCOPED(event_listing) list = {0};
    if (!list_events(c, &list, why))
        return false;
    buffer_add_text(csv, "kind,satellite,start,end,peak_time");
    add_names(csv, EVENT_PLACE_AND_SIZE);
    buffer_add_text(csv, ",PRN");
    add_names(csv, EVENT_DETAILS);
    buffer_add_text(csv, ",simulated");
    for (size_t i = 0; known && i < known->count; i++)
        buffer_printf(csv, ",%s", known->series[i].of->name);
    buffer_add_text(csv, "\n");
    for (size_t i = 0; i < list.count; i++)
        add_event(csv, list.items[i], known);
    return buffer_ok(csv, why);
}

static void add_coverage(buffer *csv, const catalogue_day *day, size_t kind_rank) {
    const event_kind *kind = EVENT_KINDS[kind_rank];
    time_observed observed = day->found.observed[kind_rank];
    buffer_printf(csv, "%s,%s,%s", kind->name, day->satellite.id,
                  format_day(day->found.day, "-").text);
    add_cell(csv, observed.north_s + observed.south_s, 1);
    add_cell(csv, (double)count_events(&day->found.events, kind), 0);
    add_cell(csv, observed.north_s, 1);
    add_cell(csv, observed.south_s, 1);
    add_cell(csv, observed.links_s, 1);
    add_cell(csv, day->found.simulated, 0);
    buffer_add_text(csv, "\n");
}

bool format_coverage(const event_catalogue *c, buffer *csv, failure *why) {
    buffer_add_text(csv,
                    "kind,satellite,date,observed_s,events,north_s,south_s,links_s,simulated\n");
    for (size_t i = 0; i < c->days.count; i++)
        for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
            add_coverage(csv, &c->days.items[i], k);
    return buffer_ok(csv, why);
}

json_t *describe_event_totals(const event_catalogue *c) {
    catalogue_totals totals = total_catalogue(c);
    json_t *described = json_object();
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        json_object_set_new(described, EVENT_KINDS[k]->name,
                            json_pack("{ss ss sI sf}", "label", EVENT_KINDS[k]->label, "size",
                                      EVENT_KINDS[k]->size_label, "count",
                                      (json_int_t)totals.events[k], "observed_s",
                                      rounded(totals.observed_s[k], 1)));
    return described;
}

static void describe_numbers(const event *e, const event_number *numbers, json_t *described) {
    for (; numbers->name; numbers++)
        if (isfinite(number_of_event(e, numbers)))
            json_object_set_new(described, numbers->name,
                                json_real(rounded(number_of_event(e, numbers), numbers->decimals)));
}

static json_t *describe_event(const event *e) {
    json_t *described =
        json_pack("{ss ss ss ss ss}", "kind", e->kind->name, "label", e->kind->singular_label,
                  "start", format_time(e->start_us).text, "end", format_time(e->end_us).text,
                  "peak_time", format_time(e->peak_us).text);
    describe_numbers(e, EVENT_PLACE_AND_SIZE, described);
    if (e->kind->on_links)
        json_object_set_new(described, "PRN", json_string(prn_of(e).text));
    describe_numbers(e, EVENT_DETAILS, described);
    return described;
}

json_t *describe_events(const event_list *events) {
    json_t *list = json_array();
    for (size_t i = 0; i < events->count; i++)
        json_array_append_new(list, describe_event(&events->items[i]));
    return list;
}
