#include "events/event.h"

#include <math.h>
#include <string.h>

const event_number EVENT_PLACE_AND_SIZE[] = {
    {"lat", offsetof(event, lat_deg), 4},       {"lon", offsetof(event, lon_deg), 4},
    {"qd_lat", offsetof(event, qd_lat_deg), 4}, {"mlt", offsetof(event, mlt_h), 4},
    {"lt", offsetof(event, lt_h), 4},           {"length_km", offsetof(event, length_km), 2},
    {"size", offsetof(event, size), 4},         {0}};

const event_number EVENT_DETAILS[] = {{"RODI_max", offsetof(event, highest_rodi), 2},
                                      {"ROTEI_max", offsetof(event, highest_rotei), 2},
                                      {"ROTI_max", offsetof(event, highest_roti), 6},
                                      {"height_km", offsetof(event, height_km), 2},
                                      {"Ne_excess", offsetof(event, excess_cm3), 2},
                                      {"Ne_deficit", offsetof(event, deficit_cm3), 2},
                                      {"lat_IPP", offsetof(event, pierce_lat_deg), 4},
                                      {"lon_IPP", offsetof(event, pierce_lon_deg), 4},
                                      {"elevation_start", offsetof(event, start_elevation_deg), 2},
                                      {"elevation_end", offsetof(event, end_elevation_deg), 2},
                                      {"links_lost", offsetof(event, links_lost), 0},
                                      {"links_kept", offsetof(event, links_kept), 0},
                                      {"ROTI_before", offsetof(event, roti_before), 6},
                                      {0}};

double number_of_event(const event *e, const event_number *number) {
    double value = 0;
    memcpy(&value, (const char *)e + number->offset, sizeof value);
    return value;
}

void set_event_number(event *e, const event_number *number, double value) {
    memcpy((char *)e + number->offset, &value, sizeof value);
}

event blank_event(const event_kind *kind, int64_t start_us, int64_t end_us) {
    event e = {.kind = kind, .start_us = start_us, .end_us = end_us, .peak_us = start_us};
    for (const event_number *number = EVENT_PLACE_AND_SIZE; number->name; number++)
        set_event_number(&e, number, NAN);
    for (const event_number *number = EVENT_DETAILS; number->name; number++)
        set_event_number(&e, number, NAN);
    return e;
}

size_t count_events(const event_list *list, const event_kind *kind) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->items[i].kind == kind ? 1U : 0U;
    return count;
}
