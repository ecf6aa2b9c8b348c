#include "job/run_day.h"

#include "job/day.h"
#include "job/day_drawings.h"
#include "job/day_record.h"
#include "job/earlier_results.h"
#include "job/event_search.h"
#include "job/product_files.h"
#include "job/titipy_folder.h"
#include "pages/report.h"
#include "store/coverage.h"
#include "store/survivors.h"
#include "table/places.h"
#include "write/bins_csv.h"

typedef struct {
    json_t *summary;
    buffer description;
    bool is_spill; /* its few records gave way to the stored results */
} product_result;

typedef struct {
    job *j;
    day_folder folder;
    stored_day old;
    json_t *record; /* read by the products' threads, and changed only after them */
    earlier_results earlier;
    size_t result_count;
    product_result *results; /* one for each of the day's tables */
    quantity_list quantities;
    bin_set bins; /* one entry for each quantity */
} day_run;

static void day_run_free(day_run *run) {
    day_folder_free(&run->folder);
    json_decref(run->record);
    stored_day_free(&run->old);
    for (size_t i = 0; i < run->result_count; i++) {
        json_decref(run->results[i].summary);
        buffer_free(&run->results[i].description);
    }
    release(run->results);
    quantity_list_free(&run->quantities);
    bin_set_free(&run->bins);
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

/* The columns that are needed after the table has been written. */
static bool want_for_later(const settings *s, const table *t, column_list *wanted, failure *why) {
    return want_quantities(s, t, wanted, why) &&
           (!wants_group(&s->columns, GROUP_EVENTS) || want_for_events(t, wanted, why)) &&
           column_list_add_all(wanted, columns_for_figures(t->shape), why);
}

static bool choose_columns(void *context, const day *d, table *t, column_list *wanted,
                           failure *why) {
    (void)context;
    const settings *s = &d->j->settings;
    return want_whole_table(s, t, wanted, why) && want_for_files(s, t, wanted, why) &&
           want_for_later(s, t, wanted, why);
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
        return (w->result->summary =
                    describe_results(w->run->record, w->t, m, &w->run->quantities, why));
    const quantity *q = &w->run->quantities.items[item - 1];
    if (q->product != w->t->product)
        return true;
    SCOPED(row_values) rows = {0};
    bin **bins = &w->run->bins.items[item - 1].bins;
    return values_by_row(w->t, q->column, &rows, why) &&
           (*bins = allocate(MOST_CELLS, sizeof **bins, why)) &&
           fill_bins(w->cells, rows.values, w->t->rows, m->clipped_bin_means, *bins, why);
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

/* What spills over midnight from the day before must not take the place of a day's results. */
static bool gives_way(const day_run *run, const table *t) {
    return !run->j->settings.force && is_a_mere_moment(t) &&
           json_number_at(product_in_record(run->old.record, t->product), "records") >
               (double)t->rows &&
           stored_product_is_sound(&run->old, t->product);
}

static bool write_product(void *context, day *d, table *t, failure *why) {
    day_run *run = context;
    job *j = run->j;
    size_t place = place_of_table(d, t);
    if (gives_way(run, t)) {
        tell(&j->messages, IONTURB_MESSAGE_WARNING,
             "%s: the inputs have only %zu %s records of that day, so ionturb kept the %s results "
             "of an earlier run; --force replaces them",
             d->in->name.text, t->rows, t->product->name, t->product->name);
        run->results[place].is_spill = true;
        t->rows = 0;
        return true;
    }
    double since_s = seconds_elapsed();
    OWNED uint16_t *cells = cells_of_rows(t, GRID_MAGNETIC, why);
    table_work w = {run, t, &run->results[place], cells};
    if (!cells || !parallel_for(&j->workers, 1 + run->quantities.count, summarise_or_bin, &w, why))
        return false;
    tell_timing(&j->messages, t->product->name, "bins and summary", &since_s);
    describe_product(run->record, t->product, w.result->summary, &w.result->description);
    if (!j->settings.force)
        weigh_earlier_results(&run->earlier, run->record, t, w.result->summary);
    bool with_downloads = j->settings.method.titipy && (j->settings.formats & FORMAT_TEXT);
    SCOPED(column_list) needed = {0};
    if (!write_tables(&w, why) ||
        (with_downloads && !copy_inputs(&d->in->products.items[place].sources,
                                        run->folder.staging.text, &t->notes, why)) ||
        !want_for_later(&j->settings, t, &needed, why))
        return false;
    table_keep_only(t, &needed);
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
    bool ok = draw_day(j, &scene, run->folder.staging.text, why);
    tell_timing(&j->messages, "day", "figures", &since_s);
    return ok;
}

static bool enter_products(day_run *run, const day_inputs *in, failure *why) {
    for (size_t i = 0; i < in->products.count; i++)
        add_product(run->record, &in->products.items[i], run->results[i].summary);
    return run->j->settings.force ||
           keep_earlier_products(&run->earlier, run->record, &run->bins, why);
}

static bool write_day_files(day_run *run, const day_inputs *in, failure *why) {
    job *j = run->j;
    const char *folder = run->folder.staging.text;
    return write_day_bins(&run->bins, path_join(folder, day_bins_name(in->id).text).text,
                          &j->workers, why) &&
           (!j->settings.method.titipy || write_titipy_extras(&j->settings, in, folder, why)) &&
           enter_copied_inputs(run->record, run->old.record, &run->folder, why) &&
           enter_files(run->record, folder, &j->workers, why) &&
           write_day_report(run->record, path_join(folder, REPORT_NAME).text, why) &&
           enter_report(run->record, folder, why) && seal_record(run->record, why) &&
           json_write_file(path_join(folder, RECORD_NAME).text, run->record, why);
}

static bool finish_folder(day_run *run, const day_inputs *in, failure *why) {
    job *j = run->j;
    double since_s = seconds_elapsed();
    moved_files moved;
    if (!enter_products(run, in, why) || !write_day_files(run, in, why) ||
        !save_earlier_results(&run->earlier, why) ||
        !keep_users_files(&run->folder, run->old.record, &run->old.files, &moved, why))
        return false;
    if (j->options->cancelled)
        return FAIL_CANCELLED(why);
    if (!day_folder_publish(&run->folder, why))
        return false;
    if (moved.count)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE,
             "%s: moved %zu file%s that ionturb did not write, or that had been altered, to %s/",
             run->folder.final.text, moved.count, moved.count == 1 ? "" : "s", moved.folder.text);
    tell_timing(&j->messages, "day", "report and publish", &since_s);
    return true;
}

/* With --force, whatever the record lists may go, so none of it is read. */
static bool look_at_old_folder(day_run *run, failure *why) {
    job *j = run->j;
    const char *folder = run->folder.final.text;
    if (!stored_day_open(&run->old, folder, why))
        return j->settings.force ||
               FAIL(why, why->status, "%s; use --force to make this day again", why->message);
    return j->settings.force || inventory_check(&run->old.files, folder, &j->workers, why);
}

static bool has_only_spills(const day_run *run) {
    bool any = false;
    for (size_t i = 0; i < run->result_count; i++) {
        if (run->results[i].summary)
            return false;
        any |= run->results[i].is_spill;
    }
    return any;
}

static bool make_day(day_run *run, day_inputs *in, bool is_only_day, bool *skipped, failure *why) {
    job *j = run->j;
    OWNED_DAY day *d = day_new(j, in, why);
    if (!d || !day_folder_begin(&run->folder, why) || !prepare_results(run, d, why))
        return false;
    if (!compute_day(d, (day_work){choose_columns, write_product, run}, why)) {
        *skipped = why->status == IONTURB_ERROR_NO_DATA && has_only_spills(run);
        return *skipped;
    }
    bool with_events = wants_group(&j->settings.columns, GROUP_EVENTS);
    if ((with_events && !write_day_events(d, run->folder.staging.text, run->record, why)) ||
        !draw_figures(run, d, why) || !finish_folder(run, in, why))
        return false;
    messenger_hold(&j->messages);
    for (size_t i = 0; i < d->table_count; i++)
        tell_notices(d, &d->tables[i]);
    tell_summary(j, run->record, run->folder.final.text, is_only_day);
    messenger_let_go(&j->messages);
    return true;
}

static void tell_skipped(job *j, const stored_day *old, const char *folder) {
    tell(&j->messages, IONTURB_MESSAGE_NOTICE,
         "%s is already complete with these inputs and settings, so it was skipped; "
         "--force makes it again",
         day_name(old->id).text);
    tell_summary(j, old->record, folder, true);
}

bool run_day(job *j, day_inputs *in, bool is_only_day, bool *skipped, failure *why) {
    if (!has_sources(in))
        return fail_without_data(in, why);
    SCOPED(day_run) run = {.j = j, .record = start_run_record(j, in, why)};
    run.earlier = (earlier_results){&run.old, &run.folder, &j->messages};
    if (!run.record ||
        !day_folder_claim(&run.folder, output_folder(&j->settings), in->name.text,
                          &j->options->cancelled, why) ||
        !look_at_old_folder(&run, why))
        return false;
    *skipped = !j->settings.force && stored_day_is_current(&run.old, run.record);
    if (*skipped && is_only_day)
        tell_skipped(j, &run.old, run.folder.final.text);
    return *skipped || make_day(&run, in, is_only_day, skipped, why);
}

bool day_is_made_from(job *j, satellite_day id, const receipts *inputs, bool is_only_day) {
    SCOPED(stored_day) old = {0};
    failure ignored; /* run_day will meet it again, and report it */
    path folder = path_join(output_folder(&j->settings), day_name(id).text);
    JSON *wanted = start_record_of_receipts(j, id, inputs, &ignored);
    bool done = wanted && inputs->count && !j->settings.force &&
                stored_day_open(&old, folder.text, &ignored) &&
                inventory_check(&old.files, folder.text, &j->workers, &ignored) &&
                stored_day_is_current(&old, wanted);
    if (done && is_only_day)
        tell_skipped(j, &old, folder.text);
    return done;
}
