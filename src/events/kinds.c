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
