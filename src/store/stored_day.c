#include "store/stored_day.h"

#include <string.h>

#include "base/text.h"
#include "missions/catalogue.h"
#include "store/coverage.h"
#include "write/bins_csv.h"

bool stored_day_open(stored_day *old, const char *folder, failure *why) {
    if (file_size(path_join(folder, RECORD_NAME).text) < 0)
        return true;
    old->record = read_run_record(folder, why);
    return old->record && day_in_record(old->record, &old->id) &&
           inventory_of_record(old->record, &old->files, why);
}

void stored_day_free(stored_day *old) {
    inventory_free(&old->files);
    json_decref(old->record);
}

static bool agree_in(const json_t *a, const json_t *b, const char *const *keys) {
    while (*keys && json_equal(json_object_get(a, *keys), json_object_get(b, *keys)))
        keys++;
    return !*keys;
}

static bool are_all_among(const json_t *some, const json_t *all, const char *const *keys) {
    for (size_t i = 0; i < json_array_size(some); i++) {
        size_t at = 0;
        while (at < json_array_size(all) &&
               !agree_in(json_array_get(some, i), json_array_get(all, at), keys))
            at++;
        if (at == json_array_size(all))
            return false;
    }
    return true;
}

/* A kept product is never current: what the day's products share, such as the time-series figure,
 * was made without it. */
static bool product_is_current(const stored_day *old, const json_t *wanted, const product *kind) {
    static const char *const SAME_FILE[] = {"name", "size", "checksum", NULL};
    JSON *had = inputs_in_record(old->record, kind), *has = inputs_in_record(wanted, kind);
    return !json_flag_at(product_in_record(old->record, kind), "kept") &&
           are_all_among(had, has, SAME_FILE) && are_all_among(has, had, SAME_FILE);
}

/* Null stands for drivers that could not be read. */
static bool has_the_drivers(const json_t *record, const json_t *wanted) {
    const json_t *had = json_object_get(record, "drivers"),
                 *has = json_object_get(wanted, "drivers");
    return has ? json_is_string(has) && json_equal(had, has) : !had;
}

bool stored_day_is_current(const stored_day *old, const json_t *wanted) {
    static const char *const SAME_RUN[] = {"format_version", "program_version", "day",
                                           "satellite",      "settings",        NULL};
    if (!record_is_sealed(old->record) || !agree_in(old->record, wanted, SAME_RUN) ||
        !has_the_drivers(old->record, wanted))
        return false;
    const json_t *inputs = json_object_get(wanted, "inputs");
    const product *checked = NULL;
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        const product *kind =
            find_product(old->id.satellite, json_text_at(json_array_get(inputs, i), "product"));
        if (!kind || (kind != checked && !product_is_current(old, wanted, kind)))
            return false;
        checked = kind;
    }
    return inventory_is_intact(&old->files);
}

bool file_is_of_product(const char *name, const product *kind) {
    return strstr(name, path_format("/%s/", kind->name).text);
}

static bool is_for_the_eye(const char *name) {
    return text_starts(name, "Output/figures/") || text_starts(name, "Output/pages/");
}

bool stored_product_is_sound(const stored_day *old, const product *kind) {
    for (size_t i = 0; i < old->files.count; i++) {
        const stored_file *file = &old->files.items[i];
        if (file->state != FILE_INTACT && file_is_of_product(file->name, kind) &&
            !is_for_the_eye(file->name))
            return false;
    }
    const stored_file *bins = inventory_find(&old->files, day_bins_name(old->id).text);
    return bins && bins->state == FILE_INTACT;
}

bool replacing_loses_data(const stored_day *old, const json_t *record, const table *t,
                          const json_t *summary) {
    static const char *const SAME_DATA[] = {"checksum", NULL};
    const json_t *stored = product_in_record(old->record, t->product);
    JSON *had = inputs_in_record(old->record, t->product);
    JSON *has = inputs_in_record(record, t->product);
    bool has_the_old_inputs = json_array_size(had) && are_all_among(had, has, SAME_DATA);
    return stored && !has_the_old_inputs && lacks_stored_data(t, summary, stored);
}
