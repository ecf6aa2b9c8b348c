/* Something that happened along a track or on a link, and the numbers that describe it. */
#pragma once

#include "table/column.h"
#include "table/link.h"

typedef struct event_kind event_kind;

/* A number that does not suit the kind, or is not known, is NaN. */
typedef struct {
    const event_kind *kind;
    int64_t start_us, end_us, peak_us;
    link_id link; /* for the kinds that happen on links */

    /* Where the satellite is at the peak. */
    double lat_deg, lon_deg, height_km, qd_lat_deg, mlt_h, lt_h;
    double length_km, size;
    double highest_rodi, highest_rotei, highest_roti;

    double excess_cm3, deficit_cm3;
    double pierce_lat_deg, pierce_lon_deg, start_elevation_deg, end_elevation_deg;
    double links_lost, links_kept, roti_before;
} event;

/* One of those numbers, as files name it. */
typedef struct {
    const char *name;
    size_t offset;
    int decimals;
} event_number;

/* Up to one without a name. The first are those that every event has, and come before its PRN. */
extern const event_number EVENT_PLACE_AND_SIZE[], EVENT_DETAILS[];

double number_of_event(const event *e, const event_number *number);
void set_event_number(event *e, const event_number *number, double value);

/* All its numbers are NaN. */
event blank_event(const event_kind *kind, int64_t start_us, int64_t end_us);

typedef LIST(event) event_list;
static inline void event_list_free(event_list *list) { release_at(&list->items); }

size_t count_events(const event_list *list, const event_kind *kind);
