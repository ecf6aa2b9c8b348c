#include "table/bin_set.h"

#include "base/text.h"

void bin_set_free(bin_set *set) {
    for (size_t i = 0; i < set->count; i++)
        release(set->items[i].bins);
    release(set->items);
    *set = (bin_set){0};
}

named_bins *bin_set_find(const bin_set *set, const char *name) {
    for (size_t i = 0; i < set->count; i++)
        if (text_same(set->items[i].name.text, name))
            return &set->items[i];
    return NULL;
}

named_bins *bin_set_entry(bin_set *set, const char *name, failure *why) {
    named_bins fresh = {0};
    text_copy(fresh.name.text, sizeof fresh.name.text, name);
    named_bins *entry = bin_set_find(set, fresh.name.text);
    if (entry)
        return entry;
    return LIST_ADD(set, fresh, why) ? &set->items[set->count - 1] : NULL;
}

const bin *bins_named(const bin_set *set, const char *name) {
    const named_bins *entry = bin_set_find(set, name);
    return entry ? entry->bins : NULL;
}
