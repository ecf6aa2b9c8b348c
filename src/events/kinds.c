#include "events/kinds.h"

#include <string.h>

const event_kind *const EVENT_KINDS[EVENT_KIND_COUNT] = {&EVENT_PATCH, &EVENT_BUBBLE, &EVENT_GAP,
                                                         &EVENT_SLIP};

const event_kind *find_event_kind(const char *name) {
    for (size_t i = 0; i < EVENT_KIND_COUNT; i++)
        if (!strcmp(name, EVENT_KINDS[i]->name))
            return EVENT_KINDS[i];
    return NULL;
}

size_t event_kind_rank(const event_kind *kind) {
    size_t rank = 0;
    while (rank + 1 < EVENT_KIND_COUNT && EVENT_KINDS[rank] != kind)
        rank++;
    return rank;
}

bool add_event_needs(column_list *needed, table_shape shape, failure *why) {
    for (size_t i = 0; i < EVENT_KIND_COUNT; i++)
        if (EVENT_KINDS[i]->shape == shape &&
            !column_list_add_all(needed, EVENT_KINDS[i]->needs, why))
            return false;
    return column_list_add_all(
        needed, shape == SHAPE_TRACK ? COLUMNS(&COLUMN_RODI, &COLUMN_ROTEI) : COLUMNS(&COLUMN_ROTI),
        why);
}

int compare_events(const void *a, const void *b) {
    const event *first = a, *second = b;
    if (first->start_us != second->start_us)
        return COMPARE(first->start_us, second->start_us);
    if (first->kind != second->kind)
        return strcmp(first->kind->name, second->kind->name);
    return COMPARE(link_rank(first->link), link_rank(second->link));
}
