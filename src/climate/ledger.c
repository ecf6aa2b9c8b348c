#include "climate/ledger.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "missions/catalogue.h"

static const char *const FATE_NAMES[] = {
    [FATE_UNKNOWN] = "",      [FATE_NOT_SELECTED] = "not selected",
    [FATE_MISSED] = "missed", [FATE_FAILED] = "failed",
    [FATE_USED] = "used",     NULL};
static const char *const LISTS[] = {"versions", "notices", "credits", "parts"};
#define ROUNDED "settings_are_rounded"

const char *name_of_fate(fate f) { return FATE_NAMES[f]; }

static fate fate_named(const char *name) {
    int found = text_choice(name, FATE_NAMES);
    return found < 0 ? FATE_UNKNOWN : (fate)found;
}

fate fate_of_entry(const json_t *entry) { return fate_named(json_text_at(entry, "status")); }

static json_t *days_of(const json_t *ledger) { return json_object_get(ledger, "days"); }

static json_t *new_entry(fate f, const char *reason) {
    return json_pack("{ss so*}", "status", name_of_fate(f), "reason",
                     reason ? json_from_text(reason) : NULL);
}

json_t *ledger_start(json_t *settings) {
    return json_pack("{sO s{} s[] s[] s[] s[] ss sb sb}", "settings", settings, "days", "versions",
                     "notices", "credits", "parts", "unread", "", "simulated", false, "ended",
                     false);
}

json_t *ledger_start_like(const json_t *other) {
    json_t *ledger = ledger_start(json_object_get(other, "settings"));
    if (json_flag_at(other, ROUNDED))
        json_object_set_new(ledger, ROUNDED, json_true());
    return ledger;
}

/* ---- From a file ---- */

/* There an entry was a text: "used", "not selected", or why it was missed. */
static void upgrade_entries(json_t *products) {
    const char *name = NULL;
    json_t *old = NULL;
    json_object_foreach (products, name, old) {
        fate f = fate_named(json_text(old));
        bool is_reason = f != FATE_USED && f != FATE_NOT_SELECTED;
        json_object_set_new(products, name,
                            is_reason ? new_entry(FATE_MISSED, json_text(old))
                                      : new_entry(f, NULL));
    }
}

static void upgrade_from_format_1(json_t *ledger) {
    const char *name = NULL;
    json_t *products = NULL, *shard = json_object_get(ledger, "shard");
    json_object_foreach (days_of(ledger), name, products) {
        upgrade_entries(products);
    }
    json_object_update_new(ledger,
                           json_pack("{s[] s[] ss sb sb}", "credits", "parts", "unread", "",
                                     "ended", json_flag_at(ledger, "finished"), ROUNDED, true));
    long long index = json_integer_value(json_array_get(shard, 0));
    long long count = json_integer_value(json_array_get(shard, 1));
    if (count > 1)
        json_array_append_new(json_object_get(ledger, "parts"),
                              json_sprintf("%lld/%lld", index, count));
    json_object_del(ledger, "shard");
    json_object_del(ledger, "finished");
}

static bool check_day(const char *name, json_t *products, failure *why) {
    satellite_day id;
    const char *product_name = NULL;
    json_t *entry = NULL;
    if (!parse_day_name(name, &id))
        return FAIL_INPUT(why, "its ledger is damaged, or names a satellite of a newer ionturb");
    json_object_foreach (products, product_name, entry) {
        if (!fate_of_entry(entry) || !find_product(id.satellite, product_name))
            return FAIL_INPUT(why, "its ledger is damaged, or names a product of a newer ionturb");
    }
    return json_object_size(products) || FAIL_INPUT(why, "its ledger is damaged");
}

bool ledger_accept(json_t *ledger, int format_version, failure *why) {
    if (format_version == 1)
        upgrade_from_format_1(ledger);
    bool ok =
        json_is_object(days_of(ledger)) && json_is_object(json_object_get(ledger, "settings"));
    for (size_t i = 0; i < COUNT_OF(LISTS); i++)
        ok = ok && json_is_array(json_object_get(ledger, LISTS[i]));
    if (!ok)
        return FAIL_INPUT(why, "its ledger is damaged");
    const char *name = NULL;
    json_t *products = NULL;
    json_object_foreach (days_of(ledger), name, products) {
        if (!check_day(name, products, why))
            return false;
    }
    return true;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Replaces a member that is an object by one with its keys in order. */
static bool sort_member(json_t *parent, const char *key, failure *why) {
    json_t *object = json_object_get(parent, key);
    OWNED const char **keys = allocate(json_object_size(object), sizeof *keys, why);
    JSON *sorted = json_object();
    size_t count = 0;
    if (!keys)
        return false;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        keys[count++] = json_object_iter_key(at);
    qsort(keys, count, sizeof *keys, compare_names);
    for (size_t i = 0; i < count; i++)
        if (json_object_set(sorted, keys[i], json_object_get(object, keys[i])) != 0)
            return FAIL_MEMORY(why);
    return json_object_set(parent, key, sorted) == 0 || FAIL_MEMORY(why);
}

bool ledger_sort(json_t *ledger, failure *why) {
    json_t *days = days_of(ledger);
    for (void *at = json_object_iter(days); at; at = json_object_iter_next(days, at))
        if (!sort_member(days, json_object_iter_key(at), why))
            return false;
    return sort_member(ledger, "days", why);
}

/* ---- Entries ---- */

json_t *ledger_entry(const json_t *ledger, const char *day_name, const char *product_name) {
    return json_object_get(json_object_get(days_of(ledger), day_name), product_name);
}

bool ledger_has_used(const json_t *ledger, const char *day_name, const char *product_name) {
    return fate_of_entry(ledger_entry(ledger, day_name, product_name)) == FATE_USED;
}

static bool has_fate(json_t *products, fate f) {
    const char *name = NULL;
    json_t *entry = NULL;
    json_object_foreach (products, name, entry) {
        if (fate_of_entry(entry) == f)
            return true;
    }
    return false;
}

bool ledger_has_day(const json_t *ledger, const char *day_name) {
    return has_fate(json_object_get(days_of(ledger), day_name), FATE_USED);
}

void ledger_enter(json_t *ledger, const char *day_name, const char *product_name, json_t *entry) {
    json_t *days = days_of(ledger);
    if (!json_object_get(days, day_name))
        json_object_set_new(days, day_name, json_object());
    if (!ledger_has_used(ledger, day_name, product_name))
        json_object_set(json_object_get(days, day_name), product_name, entry);
}

void ledger_record(json_t *ledger, const char *day_name, const char *product_name, fate f,
                   const char *reason) {
    JSON *entry = new_entry(f, reason);
    ledger_enter(ledger, day_name, product_name, entry);
}

static void keep_only_used(json_t *products) {
    const char *name = NULL;
    json_t *entry = NULL;
    void *next = NULL;
    json_object_foreach_safe(products, next, name, entry) {
        if (fate_of_entry(entry) != FATE_USED)
            json_object_del(products, name);
    }
}

void ledger_forget_unused(json_t *ledger) {
    const char *name = NULL;
    json_t *products = NULL;
    void *next = NULL;
    json_object_foreach_safe(days_of(ledger), next, name, products) {
        keep_only_used(products);
        if (!json_object_size(products))
            json_object_del(days_of(ledger), name);
    }
}

bool next_entry(const json_t *ledger, ledger_walk *w) {
    json_t *days = days_of(ledger);
    if (w->product_at)
        w->product_at = json_object_iter_next(json_object_iter_value(w->day_at), w->product_at);
    while (!w->product_at) {
        w->day_at = w->day_at ? json_object_iter_next(days, w->day_at) : json_object_iter(days);
        if (!w->day_at)
            return false;
        w->day_name = json_object_iter_key(w->day_at);
        if (parse_day_name(w->day_name, &w->id))
            w->product_at = json_object_iter(json_object_iter_value(w->day_at));
    }
    w->product_name = json_object_iter_key(w->product_at);
    w->kind = find_product(w->id.satellite, w->product_name);
    w->entry = json_object_iter_value(w->product_at);
    w->fate = fate_of_entry(w->entry);
    return true;
}

/* Where the text is, or belongs. */
static size_t place_in_list(const json_t *list, const char *text) {
    size_t at = 0;
    while (at < json_array_size(list) && strcmp(json_text(json_array_get(list, at)), text) < 0)
        at++;
    return at;
}

static bool list_has(const json_t *list, const char *text) {
    return text_same(json_text(json_array_get(list, place_in_list(list, text))), text);
}

static void add_to_list(json_t *list, const char *text) {
    if (!list_has(list, text))
        json_array_insert_new(list, place_in_list(list, text), json_from_text(text));
}

bool ledger_has_note(const json_t *ledger, const char *list, const char *text) {
    return list_has(json_object_get(ledger, list), text);
}

void ledger_note(json_t *ledger, const char *list, const char *text) {
    add_to_list(json_object_get(ledger, list), text);
}

json_t *ledger_versions(const json_t *ledger) {
    json_t *all = json_deep_copy(json_object_get(ledger, "versions"));
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        const json_t *inputs = json_object_get(w.entry, "inputs");
        for (size_t i = 0; i < json_array_size(inputs); i++)
            add_to_list(all, json_text_at(json_array_get(inputs, i), "version"));
    }
    return all;
}

/* ---- Two ledgers ---- */

static json_t *with_15_digits(const json_t *settings) {
    char *text = json_dumps(settings, JSON_REAL_PRECISION(15));
    json_t *rounded = text ? json_loads(text, 0, NULL) : NULL;
    free(text);
    return rounded;
}

/* A setting that an earlier release did not know was off. */
static bool same_value(const json_t *a, const json_t *b) {
    const json_t *only = a ? a : b;
    return a && b ? json_equal(a, b) : json_is_null(only) || json_is_false(only);
}

const char *differing_setting(const json_t *ledger, const json_t *other_ledger) {
    json_t *both[] = {json_object_get(ledger, "settings"),
                      json_object_get(other_ledger, "settings")};
    bool rounded = json_flag_at(ledger, ROUNDED) || json_flag_at(other_ledger, ROUNDED);
    JSON *a = rounded ? with_15_digits(both[0]) : json_incref(both[0]);
    JSON *b = rounded ? with_15_digits(both[1]) : json_incref(both[1]);
    for (size_t i = 0; i < COUNT_OF(both); i++)
        for (void *at = json_object_iter(both[i]); at; at = json_object_iter_next(both[i], at)) {
            const char *key = json_object_iter_key(at);
            if (!same_value(json_object_get(a, key), json_object_get(b, key)))
                return key;
        }
    return NULL;
}

void ledger_take_exact_settings(json_t *into, const json_t *from) {
    if (json_flag_at(from, ROUNDED))
        return;
    json_object_set(into, "settings", json_object_get(from, "settings"));
    json_object_del(into, ROUNDED);
}

static bool outranks(const json_t *entry, const json_t *other) {
    int order = COMPARE(fate_of_entry(entry), fate_of_entry(other));
    return order ? order > 0
                 : strcmp(json_text_at(entry, "reason"), json_text_at(other, "reason")) > 0;
}

bool ledger_merge(json_t *into, const json_t *from, failure *why) {
    const char *setting = differing_setting(into, from);
    if (setting)
        return FAIL_INPUT(why, "its settings differ from the other shards' (%s)", setting);
    ledger_take_exact_settings(into, from);
    for (ledger_walk w = {0}; next_entry(from, &w);) {
        if (w.fate == FATE_USED && ledger_has_used(into, w.day_name, w.product_name))
            return FAIL_INPUT(why, "it has the day %s in common with another shard", w.day_name);
        if (outranks(w.entry, ledger_entry(into, w.day_name, w.product_name)))
            ledger_enter(into, w.day_name, w.product_name, w.entry);
    }
    for (size_t l = 0; l < COUNT_OF(LISTS); l++) {
        const json_t *list = json_object_get(from, LISTS[l]);
        for (size_t i = 0; i < json_array_size(list); i++)
            ledger_note(into, LISTS[l], json_text(json_array_get(list, i)));
    }
    if (strcmp(json_text_at(from, "unread"), json_text_at(into, "unread")) > 0)
        json_object_set(into, "unread", json_object_get(from, "unread"));
    if (json_flag_at(from, "simulated"))
        json_object_set_new(into, "simulated", json_true());
    return true;
}

/* ---- Totals ---- */

enum { DAYS_NAMED = 5 };

void day_names_add(day_names *names, const char *name) {
    if (text_same(name, names->last.text))
        return;
    text_copy(names->last.text, sizeof names->last.text, name);
    size_t length = strlen(names->first_few.text);
    if (names->count++ < DAYS_NAMED)
        text_format(names->first_few.text + length, sizeof names->first_few.text - length, "%s%s",
                    length ? ", " : "", name);
}

label day_names_text(const day_names *names) {
    label text = names->first_few;
    if (names->count > DAYS_NAMED)
        text_format(text.text, sizeof text.text, "%s and %s more", names->first_few.text,
                    with_commas(names->count - DAYS_NAMED).text);
    return text;
}

climate_days count_climate_days(const json_t *ledger) {
    climate_days days = {0};
    SCOPED(satellite_list) seen = {0};
    int first = INT_MAX, last = INT_MIN;
    const char *name = NULL;
    json_t *products = NULL;
    json_object_foreach (days_of(ledger), name, products) {
        satellite_day id;
        if (has_fate(products, FATE_FAILED))
            day_names_add(&days.failed, name);
        if (!has_fate(products, FATE_USED)) {
            days.missed += has_fate(products, FATE_MISSED) || has_fate(products, FATE_FAILED);
        } else if (parse_day_name(name, &id) && satellite_list_add(&seen, id.satellite, NULL)) {
            days.used++;
            first = MIN(first, id.day);
            last = MAX(last, id.day);
        }
    }
    if (days.used) {
        days.first_day = first;
        days.last_day = last;
        days.first = format_day(first, "-");
        days.last = format_day(last, "-");
    }
    days.ids = ids_of(&seen);
    days.titles = titles_of(&seen);
    days.credits = credits_of(&seen);
    return days;
}

bool ledger_is_finished(const json_t *ledger) {
    return json_flag_at(ledger, "ended") && !*json_text_at(ledger, "unread") &&
           !count_climate_days(ledger).failed.count;
}
