#include "store/event_day_json.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

/* An edge's row is a list: its time, and then these. */
static const track_column ROW_LAYOUT[] = {TRACK_DENSITY, TRACK_LAT,    TRACK_LON,
                                          TRACK_RADIUS,  TRACK_QD_LAT, TRACK_MLT};

/* Turns `*list` into NULL if memory runs out, so that no item is dropped in silence. */
static void append(json_t **list, json_t *item) {
    if (json_array_append_new(*list, item) != 0) {
        json_decref(*list);
        *list = NULL;
    }
}

static bool encode_numbers(const event *e, const event_number *numbers, json_t *encoded) {
    for (; numbers->name; numbers++)
        if (isfinite(number_of_event(e, numbers)) &&
            json_object_set_new(encoded, numbers->name, json_real(number_of_event(e, numbers))) !=
                0)
            return false;
    return true;
}

static json_t *encode_event(const event *e) {
    JSON *encoded =
        json_pack("{ss sI sI sI si si}", "kind", e->kind->name, "start", (json_int_t)e->start_us,
                  "end", (json_int_t)e->end_us, "peak", (json_int_t)e->peak_us, "system",
                  (int)e->link.system, "number", e->link.number);
    bool whole = encode_numbers(e, EVENT_PLACE_AND_SIZE, encoded) &&
                 encode_numbers(e, EVENT_DETAILS, encoded);
    return whole ? json_incref(encoded) : NULL;
}

static json_t *encode_step(cadence step) {
    return json_pack("{sI sb}", "step_us", (json_int_t)step.step_us, "uneven", step.uneven);
}

static json_t *encode_row(const track_row *row) {
    json_t *list = json_array();
    append(&list, json_integer(row->unix_us));
    for (size_t i = 0; i < COUNT_OF(ROW_LAYOUT); i++)
        append(&list, json_from_number(row->values[ROW_LAYOUT[i]]));
    return list;
}

static json_t *encode_edge(const day_edge *edge) {
    json_t *rows = json_array(), *seconds = json_array(), *links = json_array();
    for (size_t i = 0; i < edge->rows.count; i++)
        append(&rows, encode_row(&edge->rows.items[i]));
    for (size_t i = 0; i < edge->around.seconds; i++) {
        highest_indices highest = edge->around.of_second[i];
        append(&seconds,
               json_pack("[ooo]", json_from_number(highest.rodi), json_from_number(highest.rotei),
                         json_from_number(highest.roti)));
    }
    for (size_t i = 0; i < edge->links.count; i++) {
        const link_end *end = &edge->links.items[i];
        append(&links, json_pack("{so so sf}", "at", encode_event(&end->at), "step",
                                 encode_step(end->step), "cut_deg", end->elevation_cut_deg));
    }
    return json_pack("{so so sI so so}", "step", encode_step(edge->step), "rows", rows,
                     "seconds_from", (json_int_t)edge->around.from_us, "seconds", seconds, "links",
                     links);
}

json_t *encode_catalogue_day(const catalogue_day *day) {
    const day_events *found = &day->found;
    json_t *events = json_array(), *observed = json_array();
    for (size_t i = 0; i < found->events.count; i++)
        append(&events, encode_event(&found->events.items[i]));
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        append(&observed,
               json_pack("{ss sf sf so}", "kind", EVENT_KINDS[k]->name, "north_s",
                         found->observed[k].north_s, "south_s", found->observed[k].south_s,
                         "links_s", json_from_number(found->observed[k].links_s)));
    return json_pack(
        "{ss so so si sb sb sI so so so so}", "satellite", day->satellite.id, "title",
        json_from_text(day->satellite.title), "credit", json_from_text(day->satellite.credit),
        "day", found->day, "simulated", found->simulated, "lacks_download", day->lacks_download,
        "inputs", (json_int_t)day->inputs_checksum, "events", events, "observed", observed,
        "opening", encode_edge(&found->opening), "closing", encode_edge(&found->closing));
}

static bool damaged(failure *why) { return FAIL_INPUT(why, "one of its days is damaged"); }

static bool decode_integer(const json_t *encoded, int64_t low, int64_t high, int64_t *value) {
    *value = json_integer_value(encoded);
    return json_is_integer(encoded) && *value >= low && *value <= high;
}

static bool decode_time(const json_t *encoded, period within, int64_t *unix_us) {
    return decode_integer(encoded, within.from_us, within.to_us, unix_us);
}

static double number_in_list(const json_t *list, size_t place) {
    const json_t *item = json_array_get(list, place);
    return json_is_number(item) ? json_number_value(item) : NAN;
}

static void decode_numbers(const json_t *encoded, const event_number *numbers, event *e) {
    for (; numbers->name; numbers++)
        set_event_number(e, numbers, json_number_at(encoded, numbers->name));
}

static bool decode_event(const json_t *encoded, period day, event *e) {
    int64_t system = 0, number = 0;
    e->kind = find_event_kind(json_text_at(encoded, "kind"));
    decode_numbers(encoded, EVENT_PLACE_AND_SIZE, e);
    decode_numbers(encoded, EVENT_DETAILS, e);
    if (!decode_integer(json_object_get(encoded, "system"), 0, LINK_SYSTEMS - 1, &system) ||
        !decode_integer(json_object_get(encoded, "number"), 0, MOST_PRNS - 1, &number))
        return false;
    e->link = (link_id){(link_system)system, (int)number};
    return e->kind && decode_time(json_object_get(encoded, "start"), day, &e->start_us) &&
           decode_time(json_object_get(encoded, "end"),
                       (period){e->start_us, day.to_us + US_PER_DAY}, &e->end_us) &&
           decode_time(json_object_get(encoded, "peak"), (period){e->start_us, e->end_us},
                       &e->peak_us);
}

static bool decode_step(const json_t *encoded, cadence *step) {
    step->uneven = json_flag_at(encoded, "uneven");
    return decode_integer(json_object_get(encoded, "step_us"), 1, US_PER_DAY, &step->step_us);
}

static bool decode_rows(const json_t *rows, period day, day_edge *edge, failure *why) {
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *encoded = json_array_get(rows, i);
        track_row row = {0};
        if (!decode_time(json_array_get(encoded, 0), day, &row.unix_us))
            return damaged(why);
        day.from_us = row.unix_us + 1;
        for (size_t c = 0; c < COUNT_OF(ROW_LAYOUT); c++)
            row.values[ROW_LAYOUT[c]] = number_in_list(encoded, 1 + c);
        if (!LIST_ADD(&edge->rows, row, why))
            return false;
    }
    return true;
}

static bool decode_seconds(const json_t *encoded, period day, surroundings *around, failure *why) {
    const json_t *seconds = json_object_get(encoded, "seconds");
    int64_t from_us = 0;
    if (!decode_time(json_object_get(encoded, "seconds_from"), day, &from_us))
        return damaged(why);
    if (!surroundings_start(around, from_us, json_array_size(seconds), why))
        return false;
    for (size_t i = 0; i < around->seconds; i++) {
        const json_t *second = json_array_get(seconds, i);
        around->of_second[i] = (highest_indices){
            number_in_list(second, 0), number_in_list(second, 1), number_in_list(second, 2)};
    }
    return true;
}

static bool decode_edge(const json_t *encoded, period day, day_edge *edge, failure *why) {
    const json_t *links = json_object_get(encoded, "links"),
                 *rows = json_object_get(encoded, "rows");
    for (size_t i = 0; i < json_array_size(links); i++) {
        const json_t *item = json_array_get(links, i);
        link_end end = {.elevation_cut_deg = json_number_at(item, "cut_deg")};
        if (!decode_event(json_object_get(item, "at"), day, &end.at) || !end.at.kind->on_links ||
            !decode_step(json_object_get(item, "step"), &end.step) || isnan(end.elevation_cut_deg))
            return damaged(why);
        if (!LIST_ADD(&edge->links, end, why))
            return false;
    }
    return !json_array_size(rows) ||
           ((decode_step(json_object_get(encoded, "step"), &edge->step) || damaged(why)) &&
            decode_rows(rows, day, edge, why) && decode_seconds(encoded, day, &edge->around, why));
}

static bool decode_observed(const json_t *list, day_events *found) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const event_kind *kind = find_event_kind(json_text_at(item, "kind"));
        time_observed observed = {json_number_at(item, "north_s"), json_number_at(item, "south_s"),
                                  json_number_at(item, "links_s")};
        if (!kind || !(observed.north_s >= 0 && observed.south_s >= 0))
            return false;
        found->observed[event_kind_rank(kind)] = observed;
    }
    return true;
}

/* The id goes into CSV as it is. */
static bool decode_satellite(const json_t *encoded, satellite_words *satellite) {
    static const char PLAIN[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-";
    const char *id = json_text_at(encoded, "satellite");
    text_copy(satellite->id, sizeof satellite->id, id);
    text_copy(satellite->title, sizeof satellite->title, json_text_at(encoded, "title"));
    text_copy(satellite->credit, sizeof satellite->credit, json_text_at(encoded, "credit"));
    text_make_printable(satellite->title);
    text_make_printable(satellite->credit);
    return *id && strlen(id) < sizeof satellite->id && strspn(id, PLAIN) == strlen(id);
}

bool decode_catalogue_day(const json_t *encoded, catalogue_day *day, failure *why) {
    day_events *found = &day->found;
    const json_t *events = json_object_get(encoded, "events");
    int64_t number = 0, checksum = 0;
    if (!decode_satellite(encoded, &day->satellite) || !json_is_array(events) ||
        !decode_integer(json_object_get(encoded, "inputs"), 0, UINT32_MAX, &checksum) ||
        !decode_integer(json_object_get(encoded, "day"), INT16_MIN, 2 * INT16_MAX, &number) ||
        !time_is_valid(number * US_PER_DAY) ||
        !decode_observed(json_object_get(encoded, "observed"), found))
        return damaged(why);
    found->day = (int)number;
    found->simulated = json_flag_at(encoded, "simulated");
    day->lacks_download = json_flag_at(encoded, "lacks_download");
    day->inputs_checksum = (uint32_t)checksum;
    period span = {number * US_PER_DAY, (number + 1) * US_PER_DAY - 1};
    for (size_t i = 0; i < json_array_size(events); i++) {
        event e = {0};
        if (!decode_event(json_array_get(events, i), span, &e))
            return damaged(why);
        if (!LIST_ADD(&found->events, e, why))
            return false;
    }
    return decode_edge(json_object_get(encoded, "opening"), span, &found->opening, why) &&
           decode_edge(json_object_get(encoded, "closing"), span, &found->closing, why);
}
