#include "table/column_store.h"

#include <string.h>

void column_store_free(column_store *store) {
    for (size_t i = 0; i < store->count; i++)
        release(store->items[i].values);
    release(store->items);
    *store = (column_store){0};
}

static stored_column *entry_of(const column_store *store, const column *c) {
    for (size_t i = 0; i < store->count; i++)
        if (store->items[i].of == c)
            return &store->items[i];
    return NULL;
}

double *stored_values(const column_store *store, const column *c) {
    const stored_column *entry = entry_of(store, c);
    return entry ? entry->values : NULL;
}

bool store_column(column_store *store, const column *c, double *values, failure *why) {
    if (!values)
        return false;
    stored_column *entry = entry_of(store, c);
    if (entry) {
        release(entry->values);
        entry->values = values;
        return true;
    }
    if (LIST_ADD(store, ((stored_column){c, values}), why))
        return true;
    release(values);
    return false;
}

double *take_column(column_store *store, const column *c) {
    stored_column *entry = entry_of(store, c);
    if (!entry)
        return NULL;
    double *values = entry->values;
    size_t after = (size_t)(store->items + store->count - (entry + 1));
    memmove(entry, entry + 1, after * sizeof *entry);
    store->count--;
    return values;
}
