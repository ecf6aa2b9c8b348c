#include "input/settle.h"

#include "missions/catalogue.h"

/* Orbits are interpolated, so those just beyond a day serve it too. */
#define COMPANION_REACH_US US_PER_HOUR

const source *sources_of_day(const source_list *all, satellite_day id, size_t *count) {
    size_t low = 0, high = all->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_satellite_days(day_of_source(&all->items[middle]), id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    *count = 0;
    while (low + *count < all->count &&
           compare_satellite_days(day_of_source(&all->items[low + *count]), id) == 0)
        ++*count;
    return *count ? &all->items[low] : NULL;
}

const source *find_good_copy(const source_list *all, const product_name *name) {
    size_t count = 0;
    const source *first =
        name->satellite
            ? sources_of_day(all, (satellite_day){day_of_time(name->start_us), name->satellite},
                             &count)
            : NULL;
    for (size_t i = 0; i < count; i++) {
        const product_name *other = &first[i].name;
        if (first[i].named && other->kind == name->kind && compare_product_rank(other, name) >= 0 &&
            other->start_us <= name->start_us && other->end_us >= name->end_us)
            return &first[i];
    }
    return NULL;
}

/* The end of the run of sources that have the day and product of the one at `first`. */
static size_t end_of_group(const source_list *all, size_t first) {
    const source *head = &all->items[first];
    size_t end = first + 1;
    while (end < all->count && all->items[end].name.kind == head->name.kind &&
           compare_satellite_days(day_of_source(&all->items[end]), day_of_source(head)) == 0)
        end++;
    return end;
}

static bool group_stands(findings *found, size_t first, size_t end) {
    const source *all = found->sources.items;
    unsigned lacks = ~0U; /* what none of them has; of no source at all, everything */
    for (size_t i = first; i < end; i++)
        lacks &= all[i].is_fringe ? ~0U : all[i].lacks;
    for (size_t i = first; lacks && i < end; i++)
        if (all[i].lacks && !all[i].is_fringe)
            found->troubles.items[all[i].trouble].kind = FILE_BROKEN;
    return lacks == 0;
}

static void drop_groups_that_fall(findings *found) {
    source_list *all = &found->sources;
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < all->count; first = end) {
        end = end_of_group(all, first);
        bool stands = group_stands(found, first, end);
        for (size_t i = first; i < end; i++)
            if (stands)
                all->items[kept++] = all->items[i];
            else
                release(all->items[i].path);
    }
    all->count = kept;
}

static bool accompany(source_list *all, size_t count, source companion, bool *is_used,
                      failure *why) {
    int first_day = day_of_time(companion.name.start_us - COMPANION_REACH_US);
    int last_day = day_of_time(companion.name.end_us + COMPANION_REACH_US);
    for (size_t i = 0; i < count; i++) {
        const source *s = &all->items[i];
        bool starts_group = i == 0 || s[-1].day != s->day ||
                            s[-1].name.satellite != s->name.satellite ||
                            s[-1].name.kind != s->name.kind;
        if (!starts_group || s->name.kind != companion.name.kind || s->day < first_day ||
            s->day > last_day)
            continue;
        companion.day = s->day;
        companion.name.satellite = s->name.satellite;
        *is_used = true;
        if (!source_list_add(all, companion, why))
            return false;
    }
    return true;
}

bool settle_findings(findings *found, failure *why) {
    source_list_sort(&found->sources);
    drop_groups_that_fall(found);
    SCOPED(source_list) companions = found->companions;
    found->companions = (source_list){0};
    size_t count = found->sources.count;
    for (size_t i = 0; i < companions.count; i++) {
        bool is_used = false;
        if (!accompany(&found->sources, count, companions.items[i], &is_used, why) ||
            (!is_used && !source_list_add(&found->companions, companions.items[i], why)))
            return false;
    }
    if (companions.count)
        source_list_sort(&found->sources);
    return true;
}
