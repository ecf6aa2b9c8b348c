#include "gnss/samples.h"

#include <stdlib.h>

#include "formats/rinex.h"

bool make_room_for_samples(link_samples *samples, size_t more, failure *why) {
    size_t needed = samples->count + more;
    if (needed <= samples->capacity)
        return true;
    needed = MAX(needed, 2 * samples->count);
    link_sample *moved = reallocate(samples->items, needed, sizeof *moved, why);
    if (moved)
        *samples = (link_samples){moved, samples->count, needed};
    return moved != NULL;
}

bool move_link_samples(link_samples *from, link_samples *to, failure *why) {
    if (!to->items) {
        *to = *from;
    } else {
        if (!make_room_for_samples(to, from->count, why))
            return false;
        for (size_t i = 0; i < from->count; i++)
            to->items[to->count++] = from->items[i];
        release(from->items);
    }
    *from = (link_samples){0};
    return true;
}

typedef struct {
    int64_t gps_us;
    size_t added;
} sort_key;

static int compare_keys(const void *a, const void *b) {
    const sort_key *x = a, *y = b;
    return x->gps_us != y->gps_us ? COMPARE(x->gps_us, y->gps_us) : COMPARE(x->added, y->added);
}

static void sort_by_time(sort_key *keys, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (keys[i].gps_us < keys[i - 1].gps_us) {
            qsort(keys, count, sizeof *keys, compare_keys);
            return;
        }
}

bool sort_link_samples(link_samples *samples, failure *why) {
    OWNED sort_key *keys = allocate(samples->count, sizeof *keys, why);
    link_sample *sorted = keys ? allocate(samples->count, sizeof *sorted, why) : NULL;
    if (!sorted)
        return false;
    size_t ends[RINEX_HIGHEST_PRN + 2] = {0}, kept = 0; /* of each link; at first, its start */
    for (size_t i = 0; i < samples->count; i++)
        ends[samples->items[i].prn + 1]++;
    for (size_t prn = 1; prn <= RINEX_HIGHEST_PRN; prn++)
        ends[prn] += ends[prn - 1];
    for (size_t i = 0; i < samples->count; i++)
        keys[ends[samples->items[i].prn]++] = (sort_key){samples->items[i].gps_us, i};
    for (size_t prn = 0; prn <= RINEX_HIGHEST_PRN; prn++) {
        size_t first = prn ? ends[prn - 1] : 0;
        sort_by_time(keys + first, ends[prn] - first);
        for (size_t i = first; i < ends[prn]; i++)
            if (i == first || keys[i].gps_us != keys[i - 1].gps_us)
                sorted[kept++] = samples->items[keys[i].added];
    }
    release(samples->items);
    *samples = (link_samples){sorted, kept, kept};
    return true;
}

size_t end_of_link(const link_sample *samples, size_t count, size_t first) {
    size_t end = first;
    while (end < count && samples[end].prn == samples[first].prn)
        end++;
    return end;
}

static bool merge_times(epoch_list *epochs, const link_sample *link, size_t count, failure *why) {
    size_t room = epochs->count + count;
    epoch_list merged = {allocate(room, sizeof *merged.items, why), 0, room};
    if (!merged.items)
        return false;
    for (size_t e = 0, i = 0; e < epochs->count || i < count;) {
        int64_t known_us = e < epochs->count ? epochs->items[e] : INT64_MAX;
        int64_t own_us = i < count ? link[i].gps_us : INT64_MAX;
        merged.items[merged.count++] = MIN(known_us, own_us);
        e += known_us <= own_us ? 1 : 0;
        i += own_us <= known_us ? 1 : 0;
    }
    release(epochs->items);
    *epochs = merged;
    return true;
}

bool list_epochs(link_samples *samples, epoch_list *epochs_gps_us, failure *why) {
    link_sample *all = samples->items;
    for (size_t first = 0, end = 0; first < samples->count; first = end) {
        end = end_of_link(all, samples->count, first);
        if (!merge_times(epochs_gps_us, all + first, end - first, why))
            return false;
    }
    for (size_t i = 0, e = 0; i < samples->count; i++) {
        if (i && all[i].prn != all[i - 1].prn)
            e = 0;
        while (e < epochs_gps_us->count && epochs_gps_us->items[e] < all[i].gps_us)
            e++;
        all[i].epoch = e;
    }
    return true;
}
