#include "job/earlier_results.h"

#include "base/text.h"
#include "job/day_record.h"
#include "store/survivors.h"
#include "write/bins_csv.h"

/* Format 1 does not list a product's bins: they were those of its usual quantities. */
static bool has_bins(const json_t *summary, const product *kind, const char *name) {
    const json_t *listed = json_object_get(summary, "bins");
    for (size_t i = 0; i < json_array_size(listed); i++)
        if (text_same(json_text(json_array_get(listed, i)), name))
            return true;
    for (column_array c = kind->quantities; !listed && *c; c++)
        if (text_same(quantity_of(kind, *c, NULL).name.text, name))
            return true;
    return false;
}

static bool keep_bins(const earlier_results *e, const product *kind, bin_set *bins, failure *why) {
    SCOPED(bin_set) stored = {0};
    if (!read_day_bins(path_join(e->folder->final.text, day_bins_name(e->old->id).text).text,
                       &stored, why))
        return FAIL(why, why->status, "%s; use --force to start this day afresh", why->message);
    for (size_t i = 0; i < stored.count; i++) {
        named_bins *from = &stored.items[i];
        if (!has_bins(product_in_record(e->old->record, kind), kind, from->name.text))
            continue;
        named_bins *to = bin_set_entry(bins, from->name.text, why);
        if (!to)
            return false;
        if (!to->bins) {
            to->bins = from->bins;
            from->bins = NULL;
        }
    }
    return true;
}

static bool keep_files(const earlier_results *e, const product *kind, failure *why) {
    for (size_t i = 0; i < e->old->files.count; i++) {
        const stored_file *file = &e->old->files.items[i];
        if (file->state == FILE_INTACT && file_is_of_product(file->name, kind) &&
            !day_folder_keep(e->folder, file->name, file->name, why))
            return false;
    }
    return true;
}

static void keep_entry(const json_t *old_record, const product *kind, json_t *record) {
    json_t *inputs = json_object_get(record, "inputs");
    for (size_t i = json_array_size(inputs); i-- > 0;)
        if (text_same(json_text_at(json_array_get(inputs, i), "product"), kind->name))
            json_array_remove(inputs, i);
    JSON *its_inputs = inputs_in_record(old_record, kind);
    json_array_extend(inputs, its_inputs);

    JSON *summary = json_deep_copy(product_in_record(old_record, kind));
    json_object_set_new(summary, "program_version",
                        json_string(version_in_record(old_record, kind)));
    json_object_set_new(summary, "settings", json_deep_copy(settings_in_record(old_record, kind)));
    json_object_set_new(summary, "kept", json_true());
    add_results(record, kind, summary);
}

static void tell_kept(const earlier_results *e, const product *kind, const json_t *record) {
    SCOPED(buffer) doubts = {0};
    const char *version = version_in_record(record, kind);
    if (!text_same(version, IONTURB_VERSION))
        buffer_printf(&doubts, " by version %.20s", version);
    if (!json_equal(settings_in_record(record, kind), json_object_get(record, "settings")))
        buffer_add_text(&doubts, " with other settings");
    if (doubts.size)
        tell(e->messages, IONTURB_MESSAGE_WARNING,
             "%s: kept the %s results of an earlier run, made%s; give their inputs too to make "
             "them again, or --force to drop them",
             day_name(e->old->id).text, kind->name, buffer_text(&doubts));
    else
        tell(e->messages, IONTURB_MESSAGE_NOTICE, "%s: kept the %s results of an earlier run",
             day_name(e->old->id).text, kind->name);
}

static bool keep_product(const earlier_results *e, const product *kind, json_t *record,
                         bin_set *bins, failure *why) {
    if (!keep_bins(e, kind, bins, why) || !keep_files(e, kind, why))
        return false;
    keep_entry(e->old->record, kind, record);
    tell_kept(e, kind, record);
    return true;
}

static const char HOLD_MORE[] = "hold data that these inputs lack";

void weigh_earlier_results(earlier_results *e, const json_t *record, const table *t,
                           const json_t *summary) {
    if (replacing_loses_data(e->old, record, t, summary))
        e->reason_to_stay = HOLD_MORE;
}

bool keep_earlier_products(earlier_results *e, json_t *record, bin_set *bins, failure *why) {
    SCOPED(product_list) products = {0};
    size_t known = 0;
    if (!products_in_record(e->old->record, &products, why))
        return false;
    for (size_t i = 0; i < products.count; i++) {
        const product *kind = products.items[i];
        if (!product_in_record(e->old->record, kind))
            continue;
        known++;
        if (product_in_record(record, kind))
            continue;
        if (!stored_product_is_sound(e->old, kind)) {
            add_absence(record, kind, "its earlier results were damaged; run its inputs again");
            e->reason_to_stay = "are damaged, and these inputs cannot mend all of them";
        } else if (!keep_product(e, kind, record, bins, why)) {
            return false;
        }
    }
    if (known < json_object_size(json_object_get(e->old->record, "products")))
        e->reason_to_stay = HOLD_MORE; /* of a product that only a later release knows */
    return true;
}

bool save_earlier_results(const earlier_results *e, failure *why) {
    const char *reason = e->reason_to_stay;
    path where;
    if (!reason)
        return true;
    if (!set_results_aside(e->folder, &e->old->files, &where, why))
        return false;
    tell(e->messages, IONTURB_MESSAGE_WARNING, "%s: the earlier results %s, so they move to %s",
         day_name(e->old->id).text, reason, path_join(e->folder->final.text, where.text).text);
    return true;
}
