#include "events/event_catalogue.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "missions/labels.h"

bool event_catalogue_start(event_catalogue *c, json_t *settings, failure *why) {
    *c = (event_catalogue){.ledger = json_pack("{sO s{} s{} s{}}", "settings", settings, "missed",
                                               "notices", "written")};
    return (c->ledger || FAIL_MEMORY(why)) && read_measures(settings, "events", &c->measures, why);
}

void event_catalogue_free(event_catalogue *c) {
    for (size_t i = 0; i < c->days.count; i++)
        day_events_free(&c->days.items[i].found);
    release(c->days.items);
    json_decref(c->ledger);
    *c = (event_catalogue){0};
}

static int compare_day(const catalogue_day *a, const char *satellite_id, int day) {
    int order = strcmp(a->satellite.id, satellite_id);
    return order ? order : COMPARE(a->found.day, day);
}

/* Where that day is, or belongs. */
static size_t place_of_day(const event_catalogue *c, const char *satellite_id, int day) {
    size_t low = 0;
    for (size_t high = c->days.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_day(&c->days.items[middle], satellite_id, day) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const catalogue_day *catalogue_find_day(const event_catalogue *c, const char *satellite_id,
                                        int day) {
    size_t place = place_of_day(c, satellite_id, day);
    bool is_there = place < c->days.count && !compare_day(&c->days.items[place], satellite_id, day);
    return is_there ? &c->days.items[place] : NULL;
}

static label key_of_day(const char *satellite_id, int day) {
    label key;
    text_format(key.text, sizeof key.text, "%s %s", format_day(day, "-").text, satellite_id);
    return key;
}

void catalogue_miss_day(event_catalogue *c, const char *satellite_id, int day, const char *reason) {
    json_object_set_new(catalogue_part(c, "missed"), key_of_day(satellite_id, day).text,
                        json_from_text(reason));
}

static bool join_to_previous(event_catalogue *c, size_t place, failure *why) {
    if (place == 0 || place == c->days.count)
        return true;
    catalogue_day *earlier = &c->days.items[place - 1], *later = &c->days.items[place];
    return compare_day(later, earlier->satellite.id, earlier->found.day + 1) != 0 ||
           join_days(&earlier->found, &later->found, &c->measures, why);
}

bool catalogue_add_day(event_catalogue *c, catalogue_day *day, failure *why) {
    if (catalogue_find_day(c, day->satellite.id, day->found.day))
        return FAIL_INPUT(why, "%s of %s would count twice", format_day(day->found.day, "-").text,
                          day->satellite.title);
    size_t place = place_of_day(c, day->satellite.id, day->found.day);
    if (!LIST_ADD(&c->days, *day, why))
        return false;
    catalogue_day *slot = &c->days.items[place];
    memmove(slot + 1, slot, (c->days.count - 1 - place) * sizeof *slot);
    *slot = *day;
    day->found = (day_events){0};
    json_object_del(catalogue_part(c, "missed"),
                    key_of_day(slot->satellite.id, slot->found.day).text);
    return join_to_previous(c, place, why) && join_to_previous(c, place + 1, why);
}

bool catalogue_merge(event_catalogue *into, event_catalogue *from, failure *why) {
    json_t *missed = catalogue_part(into, "missed");
    if (json_object_update(missed, catalogue_part(from, "missed")) != 0 ||
        json_object_update(catalogue_part(into, "notices"), catalogue_part(from, "notices")) != 0)
        return FAIL_MEMORY(why);
    for (size_t i = 0; i < into->days.count; i++)
        json_object_del(
            missed,
            key_of_day(into->days.items[i].satellite.id, into->days.items[i].found.day).text);
    for (size_t i = 0; i < from->days.count; i++)
        if (!catalogue_add_day(into, &from->days.items[i], why))
            return false;
    return true;
}

static int compare_listed(const void *a, const void *b) {
    const listed_event *first = a, *second = b;
    if (first->e->start_us != second->e->start_us || first->day == second->day)
        return compare_events(first->e, second->e);
    return COMPARE(first->day, second->day);
}

bool list_events(const event_catalogue *c, event_listing *list, failure *why) {
    for (size_t i = 0; i < c->days.count; i++) {
        const catalogue_day *day = &c->days.items[i];
        for (size_t k = 0; k < day->found.events.count; k++)
            if (!LIST_ADD(list, ((listed_event){&day->found.events.items[k], day}), why))
                return false;
    }
    LIST_SORT(list, compare_listed);
    return true;
}

catalogue_totals total_catalogue(const event_catalogue *c) {
    catalogue_totals totals = {0};
    for (size_t i = 0; i < c->days.count; i++) {
        const day_events *found = &c->days.items[i].found;
        totals.first_day = i ? MIN(totals.first_day, found->day) : found->day;
        totals.last_day = i ? MAX(totals.last_day, found->day) : found->day;
        totals.simulated |= found->simulated;
        for (size_t k = 0; k < EVENT_KIND_COUNT; k++) {
            totals.events[k] += count_events(&found->events, EVENT_KINDS[k]);
            totals.observed_s[k] += found->observed[k].north_s + found->observed[k].south_s;
        }
    }
    return totals;
}
