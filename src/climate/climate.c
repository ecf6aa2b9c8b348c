#include "climate/climate.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

static json_t *setting(const climate *c, const char *key) {
    return json_object_get(climate_part(c, "settings"), key);
}

const char *climate_group_name(const climate *c, size_t group) {
    return json_text(json_array_get(setting(c, "groups"), group));
}

static bool find_groups(climate *c, failure *why) {
    c->groups = json_array_size(setting(c, "groups"));
    bool ok = c->groups && c->groups <= MOST_GROUPS;
    for (size_t g = 0; ok && g < c->groups; g++)
        ok = !strpbrk(climate_group_name(c, g), ",\"\n\r");
    return ok || FAIL_INPUT(why, "its ledger is damaged");
}

static bool find_grids(climate *c, failure *why) {
    chosen_grids chosen = {0};
    for (size_t i = 0; i < json_array_size(setting(c, "grids")); i++) {
        const json_t *axes = json_array_get(setting(c, "grids"), i);
        if (!choose_grid(&chosen, json_text(json_array_get(axes, 0)),
                         json_text(json_array_get(axes, 1)), why))
            return FAIL_INPUT(why, "one of its grids needs a newer ionturb");
    }
    memcpy(c->grids, USUAL_GRIDS, sizeof USUAL_GRIDS);
    memcpy(c->grids + GRID_COUNT, chosen.items, sizeof chosen.items);
    c->grid_count = GRID_COUNT + chosen.count;
    return true;
}

static bool start_named_tallies(climate *c, failure *why) {
    json_t *thresholds = setting(c, "thresholds");
    for (void *at = json_object_iter(thresholds); at; at = json_object_iter_next(thresholds, at)) {
        const char *name = json_object_iter_key(at);
        if (!climate_tally(c, name, json_number_at(thresholds, name), why))
            return false;
        c->named_tallies++;
    }
    return true;
}

bool climate_start(climate *c, json_t *ledger, failure *why) {
    c->ledger = ledger;
    if (!ledger)
        return FAIL_MEMORY(why);
    return find_groups(c, why) && find_grids(c, why) && start_named_tallies(c, why);
}

void climate_free(climate *c) {
    for (size_t i = 0; i < c->tallies.count; i++)
        for (size_t g = 0; g < c->grid_count; g++)
            for (size_t group = 0; group < c->groups; group++)
                histogram_map_free(&c->tallies.items[i].cells[g][group]);
    release(c->tallies.items);
    json_decref(c->ledger);
    *c = (climate){0};
}

tally *find_tally(const climate *c, const char *name) {
    for (size_t i = 0; i < c->tallies.count; i++)
        if (text_same(c->tallies.items[i].of.q.name.text, name))
            return &c->tallies.items[i];
    return NULL;
}

static tally *insert_tally(climate *c, const char *name, double threshold, failure *why) {
    tally fresh = {.threshold = threshold};
    if (!find_subject(name, &fresh.of) || !text_same(fresh.of.q.name.text, name)) {
        failure_set(why, IONTURB_ERROR_INPUT, "its quantity %.40s needs a newer ionturb", name);
        return NULL;
    }
    if (!LIST_ADD(&c->tallies, fresh, why))
        return NULL;
    tally *at = &c->tallies.items[c->tallies.count - 1];
    for (; at > c->tallies.items + c->named_tallies && strcmp(at[-1].of.q.name.text, name) > 0;
         at--)
        at[0] = at[-1];
    *at = fresh;
    return at;
}

tally *climate_tally(climate *c, const char *name, double threshold, failure *why) {
    tally *found = find_tally(c, name);
    if (!found)
        return insert_tally(c, name, threshold, why);
    bool is_named = found < c->tallies.items + c->named_tallies; /* the settings vouch for it */
    if (is_named || found->threshold == threshold || (isnan(found->threshold) && isnan(threshold)))
        return found;
    failure_set(why, IONTURB_ERROR_INPUT, "%s was counted with another threshold", name);
    return NULL;
}

double climate_threshold(const climate *c, const subject *s) {
    const tally *found = find_tally(c, s->q.name.text);
    double chosen = json_number_at(setting(c, "other_thresholds"), s->q.name.text);
    if (found)
        return found->threshold;
    return isnan(chosen) ? usual_threshold(s) : chosen;
}

bool climate_has_samples(const climate *c) {
    for (size_t i = 0; i < c->tallies.count; i++)
        for (size_t g = 0; g < c->grid_count; g++)
            for (size_t group = 0; group < c->groups; group++)
                if (next_histogram(&c->tallies.items[i].cells[g][group], &(uint32_t){0}))
                    return true;
    return false;
}

static bool merge_tally(climate *into, const tally *from, failure *why) {
    tally *sum = climate_tally(into, from->of.q.name.text, from->threshold, why);
    for (size_t g = 0; sum && g < into->grid_count; g++)
        for (size_t group = 0; group < into->groups; group++)
            if (!histogram_map_merge(&sum->cells[g][group], &from->cells[g][group], why))
                return false;
    return sum;
}

bool climate_merge(climate *into, const climate *from, failure *why) {
    if (!ledger_merge(into->ledger, from->ledger, why))
        return false;
    for (size_t i = 0; i < from->tallies.count; i++)
        if (!merge_tally(into, &from->tallies.items[i], why))
            return false;
    return true;
}
