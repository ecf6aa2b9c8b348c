#include "job/run_day.h"

#include "base/text.h"
#include "derive/summary.h"
#include "job/day.h"
#include "job/day_record.h"
#include "job/product_files.h"
#include "options/titipy_files.h"
#include "pages/report.h"
#include "plot/day_figures.h"
#include "store/day_folder.h"
#include "table/places.h"
#include "write/bins_csv.h"

typedef struct {
    json_t *summary;
    buffer description;
} product_result;

typedef struct {
    job *j;
    day_folder folder;
    json_t *record, *old_record; /* read by the products' threads, and changed only after them */
    size_t result_count;
    product_result *results; /* one for each of the day's tables */
    quantity_list quantities;
    bin_set bins; /* one entry for each quantity */
} day_run;

static void day_run_free(day_run *run) {
    day_folder_free(&run->folder);
    json_decref(run->record);
    json_decref(run->old_record);
    for (size_t i = 0; i < run->result_count; i++) {
        json_decref(run->results[i].summary);
        buffer_free(&run->results[i].description);
    }
    release(run->results);
    quantity_list_free(&run->quantities);
    bin_set_free(&run->bins);
}

static bool is_up_to_date(const day_run *run, const day_inputs *in) {
    const json_t *old = run->old_record, *wanted = run->record;
    if (!text_same(json_text_at(old, "program_version"), IONTURB_VERSION))
        return false;
    for (size_t i = 0; i < in->products.count; i++) {
        const product *kind = in->products.items[i].kind;
        JSON *had = inputs_in_record(old, kind), *has = inputs_in_record(wanted, kind);
        if (in->products.items[i].sources.count &&
            !(json_equal(had, has) &&
              json_equal(settings_in_record(old, kind), settings_in_record(wanted, kind))))
            return false;
    }
    return day_folder_is_whole(&run->folder, old);
}

static bool prepare_results(day_run *run, const day *d, failure *why) {
    if (!(run->results = allocate_zeroed(d->table_count, sizeof *run->results, why)))
        return false;
    run->result_count = d->table_count;
    bool ok = true;
    for (size_t i = 0; ok && i < d->table_count; i++)
        ok = add_table_quantities(&run->j->settings, &d->tables[i], &run->quantities, why);
    for (size_t i = 0; ok && i < run->quantities.count; i++)
        ok = bin_set_entry(&run->bins, run->quantities.items[i].name.text, why);
    return ok;
}

static bool want_for_figures(const settings *s, const table *t, column_list *wanted, failure *why) {
    return want_quantities(s, t, wanted, why) &&
           column_list_add_all(wanted, columns_for_figures(t->shape), why);
}

static bool choose_columns(void *context, const day *d, table *t, column_list *wanted,
                           failure *why) {
    (void)context;
    const settings *s = &d->j->settings;
    return want_whole_table(s, t, wanted, why) && want_for_files(s, t, wanted, why) &&
           want_for_figures(s, t, wanted, why);
}

/* What is done with one table, in parts that can run side by side. */
typedef struct {
    day_run *run;
    const table *t;
    product_result *result;
    const uint16_t *cells;
} table_work;

static bool summarise_or_bin(void *context, size_t item, failure *why) {
    const table_work *w = context;
    const method *m = &w->run->j->settings.method;
    if (!item)
        return (w->result->summary = summarise_table(w->t, m, why));
    const quantity *q = &w->run->quantities.items[item - 1];
    if (q->product != w->t->product)
        return true;
    SCOPED(row_values) rows = {0};
    bin **bins = &w->run->bins.items[item - 1].bins;
    return values_by_row(w->t, q->column, &rows, why) &&
           (*bins = allocate(MOST_CELLS, sizeof **bins, why)) &&
           fill_bins(w->cells, rows.values, w->t->rows, m->clipped_bin_means, *bins, why);
}

static path stem_for_copy(const source *s) {
    product_name name = {s->name.kind, s->name.satellite};
    if (name.kind->esa.file_type)
        return path_format("%s", format_collection(&name).text);
    return path_format("%s", product_stem(day_of_source(s), name.kind->name).text);
}

static bool copy_downloads(const source_list *sources, const char *day_folder, failure *why) {
    for (size_t i = 0; i < sources->count; i++) {
        SCOPED(source_bytes) data = {0};
        if (!source_open(sources->items[i].path, sources->items[i].member, &data, why))
            return false;
        if (!is_plain_name(data.name) ||
            !has_data_ending(data.name)) /* a ZIP member never chooses a path */
            text_format(data.name, sizeof data.name, "%s_%zu.%s",
                        stem_for_copy(&sources->items[i]).text, i + 1,
                        looks_like_vires_csv(data.content) ? "csv" : "cdf");
        if (!write_file(path_format("%s/Downloaded_data/%s", day_folder, data.name).text,
                        data.content, why))
            return false;
    }
    return true;
}

static bool write_tables(const table_work *w, failure *why) {
    const day_run *run = w->run;
    SCOPED(buffer) text = {0};
    JSON *provenance = json_copy(run->record);
    json_object_set_new(provenance, "inputs", inputs_in_record(run->record, w->t->product));
    json_object_set_new(provenance, "simulated", json_boolean(w->t->simulated));
    json_object_set(provenance, "shares_kept", json_object_get(w->result->summary, "shares_kept"));
    json_object_set(provenance, "steps", json_object_get(w->result->summary, "steps"));
    json_print(provenance, false, &text);
    return buffer_ok(&text, why) &&
           write_product_files(run->j, w->t, text.data, run->folder.staging.text, why);
}

static bool write_product(void *context, day *d, table *t, failure *why) {
    day_run *run = context;
    job *j = run->j;
    size_t place = place_of_table(d, t);
    double since_s = seconds_elapsed();
    OWNED uint16_t *cells = cells_of_rows(t, GRID_MAGNETIC, why);
    table_work w = {run, t, &run->results[place], cells};
    if (!cells || !parallel_for(&j->workers, 1 + run->quantities.count, summarise_or_bin, &w, why))
        return false;
    tell_timing(&j->messages, t->product->name, "bins and summary", &since_s);
    describe_product(run->record, t->product, w.result->summary, &w.result->description);
    bool with_downloads = j->settings.method.titipy && (j->settings.formats & FORMAT_TEXT);
    SCOPED(column_list) drawn = {0};
    if (!write_tables(&w, why) ||
        (with_downloads &&
         !copy_downloads(&d->in->products.items[place].sources, run->folder.staging.text, why)) ||
        !want_for_figures(&j->settings, t, &drawn, why))
        return false;
    table_keep_only(t, &drawn);
    tell_timing(&j->messages, t->product->name, "write", &since_s);
    return true;
}

static bool draw_figures(day_run *run, const day *d, failure *why) {
    job *j = run->j;
    if (j->settings.figures.which == FIGURES_NONE)
        return true;
    double since_s = seconds_elapsed();
    OWNED scene_product *products = allocate(d->table_count, sizeof *products, why);
    if (!products)
        return false;
    for (size_t i = 0; i < d->table_count; i++)
        products[i] = (scene_product){&d->tables[i], buffer_text(&run->results[i].description)};
    day_scene scene = {d->in->id,        products,   d->table_count,
                       &run->quantities, &run->bins, &d->field.model};
    bool ok = draw_day_figures(&scene, &j->settings.figures,
                               path_join(run->folder.staging.text, "Output/figures").text,
                               &j->workers, why);
    tell_timing(&j->messages, "day", "figures", &since_s);
    return ok;
}

static bool keep_earlier_bins(day_run *run, const day_inputs *in, const product *kind,
                              failure *why) {
    SCOPED(bin_set) old_bins = {0};
    if (!read_day_bins(path_join(run->folder.final.text, day_bins_name(in->id).text).text,
                       &old_bins, why))
        return FAIL(why, why->status, "%s; use --force to start this day afresh", why->message);
    for (size_t i = 0; i < run->quantities.count; i++) {
        named_bins *old = bin_set_find(&old_bins, run->quantities.items[i].name.text);
        if (old && run->quantities.items[i].product == kind) {
            run->bins.items[i].bins = old->bins;
            old->bins = NULL;
        }
    }
    return true;
}

static void keep_earlier_inputs(day_run *run, const product *kind) {
    json_t *inputs = json_object_get(run->record, "inputs");
    for (size_t i = json_array_size(inputs); i--;)
        if (text_same(json_text_at(json_array_get(inputs, i), "product"), kind->name))
            json_array_remove(inputs, i);
    JSON *its_inputs = inputs_in_record(run->old_record, kind);
    json_array_extend(inputs, its_inputs);
}

/* A run on one product must not wipe out the day's results of another. */
static bool keep_earlier_product(day_run *run, const day_inputs *in, size_t place, failure *why) {
    const product *kind = in->products.items[place].kind;
    json_t *summary = product_in_record(run->old_record, kind);
    if (run->results[place].summary || !summary || run->j->settings.force)
        return true;
    if (!keep_earlier_bins(run, in, kind, why))
        return false;
    const json_t *its_settings = settings_in_record(run->old_record, kind);
    bool differs = !json_equal(its_settings, json_object_get(run->record, "settings"));
    json_object_set_new(summary, "settings", json_deep_copy(its_settings));
    run->results[place].summary = json_incref(summary);
    keep_earlier_inputs(run, kind);
    tell(&run->j->messages, differs ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE,
         "%s: kept the %s results of an earlier run%s", in->name.text, kind->name,
         differs ? ", made with other settings; --force drops them" : "");
    return day_folder_keep_product(&run->folder, run->old_record, kind, why);
}

static bool write_titipy_extras(const day_run *run, const day_inputs *in, failure *why) {
    const char *folder = run->folder.staging.text;
    for (size_t i = 0; i < in->products.count; i++) {
        const char *name = in->products.items[i].kind->name;
        if (!make_folder(path_format("%s/Organized_data/%s", folder, name).text, why) ||
            !make_folder(path_format("%s/Output/data/%s", folder, name).text, why))
            return false;
    }
    return make_folder(path_join(folder, "Downloaded_data").text, why) &&
           write_titipy_run_info(&run->j->settings, in->id, folder, why);
}

static bool finish_folder(day_run *run, const day_inputs *in, failure *why) {
    job *j = run->j;
    const char *folder = run->folder.staging.text;
    double since_s = seconds_elapsed();
    for (size_t i = 0; i < in->products.count; i++)
        if (!keep_earlier_product(run, in, i, why))
            return false;
    if (!write_day_bins(&run->bins, path_join(folder, day_bins_name(in->id).text).text, why) ||
        (j->settings.method.titipy && !write_titipy_extras(run, in, why)))
        return false;
    for (size_t i = 0; i < in->products.count; i++)
        add_product(run->record, &in->products.items[i], run->results[i].summary);
    json_t *files = day_folder_list_staged(&run->folder, why);
    if (!files)
        return false;
    json_object_set_new(run->record, "files", files);
    size_t set_aside = 0;
    if (!write_day_report(run->record, path_join(folder, "report.html").text, why) ||
        !json_write_file(path_join(folder, "run.json").text, run->record, why) ||
        !day_folder_keep_foreign(&run->folder, run->old_record, &set_aside, why) ||
        !(!j->options->cancelled || FAIL_CANCELLED(why)) || !day_folder_publish(&run->folder, why))
        return false;
    if (set_aside)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE,
             "%s: moved %zu files that ionturb did not write to Previous/", run->folder.final.text,
             set_aside);
    tell_timing(&j->messages, "day", "report and publish", &since_s);
    return true;
}

static bool look_at_old_folder(day_run *run, failure *why) {
    const char *folder = run->folder.final.text;
    if (file_size(path_join(folder, "run.json").text) < 0 ||
        (run->old_record = read_run_record(folder, why)))
        return true;
    return run->j->settings.force ||
           FAIL(why, why->status, "%s; use --force to make this day again", why->message);
}

bool run_day(job *j, day_inputs *in, bool is_only_day, bool *skipped, failure *why) {
    if (!has_sources(in))
        return fail_without_data(in, why);
    SCOPED(day_run) run = {.j = j, .record = start_run_record(j, in, why)};
    if (!run.record ||
        !day_folder_claim(&run.folder, output_folder(&j->settings), in->name.text,
                          &j->options->cancelled, why) ||
        !look_at_old_folder(&run, why))
        return false;
    if ((*skipped = !j->settings.force && is_up_to_date(&run, in))) {
        if (is_only_day) {
            tell(&j->messages, IONTURB_MESSAGE_NOTICE,
                 "%s is already complete with these inputs and settings, so it was skipped; "
                 "--force makes it again",
                 in->name.text);
            tell_summary(j, run.old_record, run.folder.final.text, true);
        }
        return true;
    }
    OWNED_DAY day *d = day_new(j, in, why);
    if (!d || !prepare_results(&run, d, why) ||
        !compute_day(d, (day_work){choose_columns, write_product, &run}, why) ||
        !draw_figures(&run, d, why) || !finish_folder(&run, in, why))
        return false;
    messenger_hold(&j->messages);
    for (size_t i = 0; i < d->table_count; i++)
        tell_notices(d, &d->tables[i]);
    tell_summary(j, run.record, run.folder.final.text, is_only_day);
    messenger_let_go(&j->messages);
    return true;
}
