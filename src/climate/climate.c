#include "climate/climate.h"

#include <limits.h>
#include <string.h>

#include "base/text.h"
#include "missions/catalogue.h"

static bool find_quantities(climate *c, failure *why) {
    const json_t *settings = climate_part(c, "settings");
    int kind = text_choice(json_text_at(settings, "tec"), TEC_KIND_NAMES);
    const column *tec = column_of_tec(kind < 0 ? TEC_ABS_SLANT : (tec_kind)kind);
    const char *name = NULL;
    json_t *threshold = NULL;
    json_object_foreach (json_object_get(settings, "thresholds"), name, threshold) {
        quantity q;
        if (!find_quantity(name, tec, &q) || !text_same(q.name.text, name))
            return FAIL_INPUT(why, "its quantity %.40s needs a newer ionturb", name);
        if (!LIST_ADD(&c->quantities, q, why))
            return false;
    }
    return true;
}

bool climate_adopt(climate *c, json_t *ledger, failure *why) {
    c->ledger = ledger;
    c->groups = json_array_size(json_object_get(climate_part(c, "settings"), "groups"));
    if (!c->groups || c->groups > MOST_GROUPS || !json_is_object(climate_part(c, "days")) ||
        !json_is_array(climate_part(c, "versions")) || !json_is_array(climate_part(c, "notices")))
        return FAIL_INPUT(why, "its ledger is damaged");
    for (size_t g = 0; g < c->groups; g++)
        if (strpbrk(climate_group_name(c, g), ",\"\n\r"))
            return FAIL_INPUT(why, "its ledger is damaged");
    return find_quantities(c, why) &&
           (c->cells = allocate_zeroed(climate_cell_count(c), sizeof *c->cells, why));
}

bool climate_start(climate *c, json_t *settings, failure *why) {
    return climate_adopt(c,
                         json_pack("{sO s{} s[] s[] sb sb}", "settings", settings, "days",
                                   "versions", "notices", "simulated", 0, "finished", 0),
                         why);
}

void climate_free(climate *c) {
    for (size_t i = 0; c->cells && i < climate_cell_count(c); i++)
        if (c->cells[i].pages.items)
            histogram_free(&c->cells[i]);
    release(c->cells);
    quantity_list_free(&c->quantities);
    json_decref(c->ledger);
    *c = (climate){0};
}

const char *climate_group_name(const climate *c, size_t group) {
    return json_text(json_array_get(json_object_get(climate_part(c, "settings"), "groups"), group));
}

static const char *fate_of(const climate *c, const char *day_name, const char *product_name) {
    return json_text_at(json_object_get(climate_part(c, "days"), day_name), product_name);
}

bool climate_has_used(const climate *c, const char *day_name, const char *product_name) {
    return text_same(fate_of(c, day_name, product_name), DAY_USED);
}

bool climate_has_day(const climate *c, const char *day_name) {
    const char *product_name = NULL;
    json_t *fate = NULL;
    json_object_foreach (json_object_get(climate_part(c, "days"), day_name), product_name, fate) {
        if (text_same(json_text(fate), DAY_USED))
            return true;
    }
    return false;
}

double climate_threshold(const climate *c, size_t q) {
    return json_number_at(json_object_get(climate_part(c, "settings"), "thresholds"),
                          c->quantities.items[q].name.text);
}

void climate_record(climate *c, const char *day_name, const char *product_name, const char *fate) {
    json_t *days = climate_part(c, "days");
    if (!json_is_object(json_object_get(days, day_name)))
        json_object_set_new(days, day_name, json_object());
    if (!climate_has_used(c, day_name, product_name))
        json_object_set_new(json_object_get(days, day_name), product_name, json_from_text(fate));
}

void climate_note(climate *c, const char *list, const char *text) {
    json_t *all = climate_part(c, list);
    size_t at = 0;
    while (at < json_array_size(all) && strcmp(json_text(json_array_get(all, at)), text) < 0)
        at++;
    if (!text_same(json_text(json_array_get(all, at)), text))
        json_array_insert_new(all, at, json_from_text(text));
}

const char *differing_setting(const json_t *a, const json_t *b) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)a, key, value) {
        if (!json_equal(value, json_object_get(b, key)))
            return key;
    }
    return json_equal(a, b) ? NULL : "the list of settings";
}

static bool merge_ledgers(climate *into, const climate *from, failure *why) {
    const char *name =
        differing_setting(climate_part(into, "settings"), climate_part(from, "settings"));
    if (name)
        return FAIL_INPUT(why, "its settings differ from the other shards' (%s)", name);
    json_t *entry = NULL;
    json_object_foreach (climate_part(from, "days"), name, entry) {
        const char *p = NULL;
        json_t *fate = NULL;
        json_object_foreach (entry, p, fate) {
            if (climate_has_used(into, name, p) && climate_has_used(from, name, p))
                return FAIL_INPUT(why, "it has the day %s in common with another shard", name);
            climate_record(into, name, p, json_text(fate));
        }
    }
    for (const char *const *list = (const char *const[]){"versions", "notices", NULL}; *list;
         list++)
        for (size_t i = 0; i < json_array_size(climate_part(from, *list)); i++)
            climate_note(into, *list, json_text(json_array_get(climate_part(from, *list), i)));
    if (json_flag_at(from->ledger, "simulated"))
        json_object_set_new(into->ledger, "simulated", json_true());
    return true;
}

bool climate_merge(climate *into, const climate *from, failure *why) {
    if (!merge_ledgers(into, from, why))
        return false;
    for (size_t i = 0; i < climate_cell_count(into); i++)
        if (from->cells[i].count && !histogram_merge(&into->cells[i], &from->cells[i], why))
            return false;
    return true;
}

static bool was_selected(const json_t *fates) {
    void *first = json_object_iter((json_t *)fates);
    return !text_same(json_text(json_object_iter_value(first)), DAY_NOT_SELECTED);
}

climate_days count_climate_days(const climate *c) {
    climate_days days = {0};
    SCOPED(satellite_list) seen = {0};
    int first = INT_MAX, last = INT_MIN;
    const char *name = NULL;
    json_t *fates = NULL;
    json_object_foreach (climate_part(c, "days"), name, fates) {
        satellite_day id;
        if (!climate_has_day(c, name)) {
            days.missed += was_selected(fates);
        } else if (parse_day_name(name, &id) && satellite_list_add(&seen, id.satellite, NULL)) {
            days.used++;
            first = MIN(first, id.day);
            last = MAX(last, id.day);
        }
    }
    if (days.used) {
        days.first = format_day(first, "-");
        days.last = format_day(last, "-");
    }
    days.ids = ids_of(&seen);
    days.titles = titles_of(&seen);
    days.credits = credits_of(&seen);
    return days;
}
