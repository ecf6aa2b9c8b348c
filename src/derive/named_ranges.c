#include "derive/named_ranges.h"

#include <math.h>

#include "base/text.h"

static size_t place_of(const named_ranges *all, const char *name) {
    size_t at = 0;
    while (at < all->count && !text_same(all->item[at].name.text, name))
        at++;
    return at;
}

const range *range_named(const named_ranges *all, const char *name) {
    size_t at = place_of(all, name);
    return at < all->count ? &all->item[at].ends : NULL;
}

bool set_named_range(named_ranges *all, const char *name, range ends, failure *why) {
    size_t at = place_of(all, name);
    if (at == MOST_NAMED_RANGES)
        return FAIL_USAGE(why, "more than the limit of %d quantities", MOST_NAMED_RANGES);
    all->count = MAX(all->count, at + 1);
    text_copy(all->item[at].name.text, sizeof all->item[at].name.text, name);
    all->item[at].ends = ends;
    return true;
}

json_t *describe_range(range r) {
    return isnan(r.low) ? json_null() : json_pack("[ff]", r.low, r.high);
}
