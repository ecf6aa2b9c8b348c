#include "job/stored_inputs.h"

#include "base/text.h"
#include "derive/list.h"
#include "input/settle.h"
#include "input/tabulate.h"
#include "missions/catalogue.h"
#include "missions/labels.h"
#include "store/inventory.h"
#include "store/stored_table.h"

/* ---- Finding them ---- */

static source source_of_product(const char *file, const json_t *record, satellite_day id,
                                const product *kind) {
    JSON *inputs = inputs_in_record(record, kind);
    const json_t *best = json_array_get(inputs, 0);
    source s = {(char *)file, -1, {kind, id.satellite}, .day = id.day, .is_stored = true};
    s.name.fast = json_flag_at(best, "fast");
    if (!text_to_int(json_text_at(best, "version"), 0, 9999, &s.name.version))
        s.name.version = 0;
    return s;
}

bool survey_day_folder(const char *file, source_list *stored, bool *is_record, failure *why) {
    failure ignored;
    JSON *content = text_same(path_name(file), RECORD_NAME) ? json_read_file(file, &ignored) : NULL;
    bool has_tables = is_folder(path_join(path_parent(file).text, "Output/data").text);
    *is_record = text_same(path_name(file), RECORD_NAME) &&
                 (content ? text_same(json_text_at(content, "program"), "ionturb") : has_tables);
    if (!*is_record)
        return true;
    JSON *record = read_run_record(path_parent(file).text, why);
    SCOPED(product_list) products = {0};
    satellite_day id;
    if (!record || !day_in_record(record, &id) || !products_in_record(record, &products, why))
        return false;
    for (size_t i = 0; i < products.count; i++)
        if (product_in_record(record, products.items[i]) &&
            !source_list_add(stored, source_of_product(file, record, id, products.items[i]), why))
            return false;
    return true;
}

static bool is_among(const char *name, const source *sources, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text_same(path_name(sources[i].path), name))
            return true;
    return false;
}

/* Results may have been made from more, or better, data than lies beside them. */
static void warn_of_other_origin(job *j, const source *s, const source *used, size_t count) {
    failure ignored;
    JSON *record = read_run_record(path_parent(s->path).text, &ignored);
    JSON *inputs = inputs_in_record(record, s->name.kind);
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        const char *name = json_text_at(json_array_get(inputs, i), "name");
        if (is_among(name, used, count))
            continue;
        tell(&j->messages, IONTURB_MESSAGE_WARNING,
             "%s: its %s was made from %s, which is not among the inputs; those that are, are used "
             "in its place",
             path_parent(s->path).text, s->name.kind->name, name);
        return;
    }
}

static bool is_same_product_day(const source *a, const source *b) {
    return compare_satellite_days(day_of_source(a), day_of_source(b)) == 0 &&
           same_product_name(a->name.kind, b->name.kind);
}

bool add_stored_sources(job *j, source_list *stored, source_list *sources, failure *why) {
    size_t originals = sources->count;
    source_list_sort(stored);
    for (size_t i = 0; i < stored->count; i++) {
        const source *s = &stored->items[i];
        size_t count = 0;
        const source *of_day =
            sources_of_day(&(source_list){sources->items, originals}, day_of_source(s), &count);
        bool has_original = false;
        for (size_t k = 0; k < count; k++)
            has_original |= is_same_product_day(s, &of_day[k]);
        if (has_original)
            warn_of_other_origin(j, s, of_day, count);
        else if (!(i && is_same_product_day(s, s - 1)) && !source_list_add(sources, *s, why))
            return false;
    }
    source_list_sort(sources);
    return true;
}

/* ---- Reading them ---- */

/* The settings behind the paper's columns, and behind the groups that are taken from the table. */
static json_t *settings_behind(method m, const char *igrf_name, const derive_plan *steps) {
    measure_settings measures = m.measures;
    m.measures = USUAL_MEASURES;
    json_t *described = describe_method(&m, igrf_name);
    if (!json_object_get(described, "lone_steps"))
        json_object_set_new(described, "lone_steps", json_null());
    for (const derivation *const *row = DERIVATIONS; *row; row++)
        for (column_array c = (*row)->gives; (*row)->group && c && *c; c++)
            if (column_list_has(&steps->inputs, *c))
                describe_measures(&measures, (*row)->group, described);
    return described;
}

static bool check_settings(const job *j, const stored_table *s, const derive_plan *steps,
                           failure *why) {
    JSON *wanted = settings_behind(j->settings.method, j->igrf_name, steps);
    JSON *usual = settings_behind(method_of_the_paper(), j->igrf_name, steps);
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (wanted, key, value) {
        const json_t *had = json_object_get(settings_in_record(s->record, s->kind), key);
        had = had ? had : json_object_get(usual, key);
        if (json_equal(had, value))
            continue;
        SCOPED(buffer) text = {0};
        json_print(had, false, &text);
        return FAIL_INPUT(why,
                          "%s: its %s was made with other settings (%s: %s); give the same ones, "
                          "or the files that it was made from",
                          s->folder.text, s->kind->name, key, buffer_text(&text));
    }
    return true;
}

/* More can be worked out only from a track with all its digits: links have lost their arcs. */
static bool check_columns(const stored_table *s, const derive_plan *steps, failure *why) {
    bool can_derive = s->kind->shape == SHAPE_TRACK && !s->is_brief;
    const column *lacking = !can_derive && steps->derived.count ? steps->derived.items[0] : NULL;
    for (size_t i = 0; !lacking && i < steps->inputs.count; i++)
        if (!column_list_has(&s->columns, steps->inputs.items[i]))
            lacking = steps->derived.count ? steps->derived.items[0] : steps->inputs.items[i];
    return !lacking || FAIL_INPUT(why,
                                  "%s: its %s table lacks the column %s; add that to --columns and "
                                  "run the day again, or give the files that it was made from",
                                  s->folder.text, s->kind->name, lacking->name);
}

/* Format 1 does not tell its warnings from its notices. */
static void repeat_warnings(const json_t *summary, table *t) {
    bool is_format_1 = !json_object_get(summary, "program_version");
    const json_t *texts = json_object_get(summary, is_format_1 ? "notices" : "warnings");
    for (size_t i = 0; i < json_array_size(texts); i++)
        notice(&t->notes, IONTURB_MESSAGE_WARNING, "%s", json_text(json_array_get(texts, i)));
}

bool read_stored_product(job *j, const source *s, const column_list *wanted, derive_plan *steps,
                         table *t, failure *why) {
    path folder = path_parent(s->path);
    JSON *record = read_run_record(folder.text, why);
    SCOPED(stored_table) stored = {0};
    SCOPED(records) r = {0};
    double since_s = seconds_elapsed();
    if (!record || !stored_table_open(&stored, folder.text, record, t->product, why) ||
        !plan_from_stored(t->product, &j->settings.method, wanted, &stored.columns, steps, why) ||
        !check_settings(j, &stored, steps, why) || !check_columns(&stored, steps, why) ||
        !stored_table_read(&stored, &steps->inputs, &j->workers, &r, why))
        return false;
    if (!r.count)
        return FAIL_INPUT(why, "%s: its %s table has no records of that day", folder.text,
                          t->product->name);
    repeat_warnings(product_in_record(record, t->product), t);
    bool ok = tabulate(&r, &j->workers, t, why);
    tell_timing(&j->messages, t->product->name, "read", &since_s);
    return ok;
}
