#include "job/run_day.h"

#include "base/text.h"
#include "options/titipy_files.h"
#include "pages/report.h"
#include "plot/day_figures.h"
#include "store/day_folder.h"
#include "store/run_record.h"
#include "write/bins_csv.h"
#include "write/exports.h"
#include "write/text_tables.h"

typedef struct {
    job *j;
    day_folder folder;
    json_t *record, *old_record; /* read by both products' threads, and changed only after them */
    json_t *summaries[PRODUCT_COUNT];
    buffer descriptions[PRODUCT_COUNT];
    bin_set bins;
} day_run;

static void day_run_free(day_run *run) {
    day_folder_free(&run->folder);
    json_decref(run->record);
    json_decref(run->old_record);
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        json_decref(run->summaries[kind]);
        buffer_free(&run->descriptions[kind]);
    }
    bin_set_free(&run->bins);
}

static bool is_up_to_date(const day_run *run, const day_inputs *in) {
    const json_t *old = run->old_record, *wanted = run->record;
    if (!text_same(json_text_at(old, "program_version"), IONTURB_VERSION))
        return false;
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        JSON *had = inputs_in_record(old, kind), *has = inputs_in_record(wanted, kind);
        if (in->sources[kind].count &&
            !(json_equal(had, has) &&
              json_equal(settings_in_record(old, kind), settings_in_record(wanted, kind))))
            return false;
    }
    return day_folder_is_whole(&run->folder, old);
}

/* What is done with one table, in parts that can run side by side. */
typedef struct {
    day_run *run;
    const day *d;
    const table *t;
    uint16_t *cells;
    buffer provenance;
} table_work;

static void table_work_free(table_work *w) {
    release(w->cells);
    buffer_free(&w->provenance);
}

static bool summarise_or_bin(void *context, size_t item, failure *why) {
    const table_work *w = context;
    const method *m = &w->run->j->settings.method;
    if (!item)
        return (w->run->summaries[w->t->kind] = summarise_table(w->t, m, why));
    quantity q = (quantity)(item - 1);
    if (product_of(q) != w->t->kind)
        return true;
    bin **bins = &w->run->bins.of[q];
    return (*bins = allocate(MOST_CELLS, sizeof **bins, why)) &&
           fill_bins(w->cells, values_of(w->t, q), w->t->rows, m->clipped_bin_means, *bins, why);
}

static bool copy_downloads(const source_list *sources, const char *day_folder, failure *why) {
    for (size_t i = 0; i < sources->count; i++) {
        SCOPED(source_bytes) data = {0};
        if (!source_open(sources->items[i].path, sources->items[i].member, &data, why))
            return false;
        if (!is_plain_name(data.name) ||
            !has_data_ending(data.name)) /* a ZIP member never chooses a path */
            text_format(data.name, sizeof data.name, "%s_%zu.%s",
                        format_collection(sources->items[i].name.kind,
                                          sources->items[i].name.satellite, false)
                            .text,
                        i + 1, looks_like_vires_csv(data.content) ? "csv" : "cdf");
        if (!write_file(path_format("%s/Downloaded_data/%s", day_folder, data.name).text,
                        data.content, why))
            return false;
    }
    return true;
}

static bool write_format(void *context, size_t item, failure *why) {
    static const char *const ENDINGS[] = {"txt", "csv", "cdf", "nc"};
    const table_work *w = context;
    job *j = w->run->j;
    const table *t = w->t;
    const char *folder = w->run->folder.staging.text;
    path name = path_format("%s/Output/data/%s/%s_output.%s", folder, PRODUCT_NAMES[t->kind],
                            table_stem(t).text, ENDINGS[item]);
    switch (j->settings.formats & 1U << item) {
    case FORMAT_TEXT:
        return j->settings.titipy ? write_titipy_output(t, folder, &j->workers, why) &&
                                        copy_downloads(&w->d->in->sources[t->kind], folder, why)
                                  : write_text_output(t, folder, &j->workers, why);
    case FORMAT_CSV:
        return write_csv_table(t, name.text, why);
    case FORMAT_CDF:
        return write_cdf_table(t, buffer_text(&w->provenance), name.text, why);
    case FORMAT_NETCDF:
        return write_netcdf_table(t, buffer_text(&w->provenance), name.text, why);
    default:
        return true;
    }
}

static bool write_tables(table_work *w, failure *why) {
    const day_run *run = w->run;
    product kind = w->t->kind;
    JSON *provenance = json_copy(run->record);
    json_object_set_new(provenance, "inputs", inputs_in_record(run->record, kind));
    json_object_set_new(provenance, "simulated", json_boolean(w->t->simulated));
    json_object_set(provenance, "shares_kept",
                    json_object_get(run->summaries[kind], "shares_kept"));
    json_object_set(provenance, "steps", json_object_get(run->summaries[kind], "steps"));
    json_print(provenance, false, &w->provenance);
    size_t last_format = 0;
    while (run->j->settings.formats >> last_format > 1)
        last_format++;
    return buffer_ok(&w->provenance, why) &&
           parallel_for(&run->j->workers, last_format + 1, write_format, w, why);
}

static bool write_product(void *context, day *d, table *t, failure *why) {
    day_run *run = context;
    job *j = run->j;
    const char *name = PRODUCT_NAMES[t->kind];
    double since_s = seconds_elapsed();
    SCOPED(table_work) w = {
        .run = run, .d = d, .t = t, .cells = cells_of_rows(t, GRID_MAGNETIC, why)};
    if (!w.cells || !parallel_for(&j->workers, 1 + QUANTITY_COUNT, summarise_or_bin, &w, why))
        return false;
    tell_timing(&j->messages, name, "bins and summary", &since_s);
    describe_product(run->record, t->kind, run->summaries[t->kind], &run->descriptions[t->kind]);
    if (!write_tables(&w, why))
        return false;
    keep_only_quantities(t); /* for the figures */
    tell_timing(&j->messages, name, "write", &since_s);
    return true;
}

static bool draw_figures(day_run *run, const day *d, failure *why) {
    job *j = run->j;
    if (j->settings.figures.which == FIGURES_NONE)
        return true;
    double since_s = seconds_elapsed();
    day_scene scene = {d->tables,
                       &run->bins,
                       &d->model,
                       {buffer_text(&run->descriptions[PRODUCT_LP]),
                        buffer_text(&run->descriptions[PRODUCT_TEC])}};
    bool ok = draw_day_figures(&scene, &j->settings.figures,
                               path_join(run->folder.staging.text, "Output/figures").text,
                               &j->workers, why);
    tell_timing(&j->messages, "day", "figures", &since_s);
    return ok;
}

/* A run on LP alone must not wipe out the day's TEC results, nor the other way round. */
static bool keep_earlier_product(day_run *run, const day_inputs *in, product kind, failure *why) {
    json_t *summary = product_in_record(run->old_record, kind);
    if (run->summaries[kind] || !summary || run->j->settings.force)
        return true;
    SCOPED(bin_set) old_bins = {0};
    if (!read_day_bins(
            path_join(run->folder.final.text, day_bins_name(in->id.day, in->id.satellite).text)
                .text,
            &old_bins, why))
        return FAIL(why, why->status, "%s; use --force to start this day afresh", why->message);
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        if (product_of(q) == kind) {
            run->bins.of[q] = old_bins.of[q];
            old_bins.of[q] = NULL;
        }
    const json_t *its_settings = settings_in_record(run->old_record, kind);
    bool differs = !json_equal(its_settings, json_object_get(run->record, "settings"));
    json_object_set_new(summary, "settings", json_deep_copy(its_settings));
    run->summaries[kind] = json_incref(summary);
    JSON *inputs = inputs_in_record(run->record, kind == PRODUCT_LP ? PRODUCT_TEC : PRODUCT_LP);
    JSON *its_inputs = inputs_in_record(run->old_record, kind);
    json_array_extend(inputs, its_inputs);
    json_object_set(run->record, "inputs", inputs);
    tell(&run->j->messages, differs ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE,
         "%s: kept the %s results of an earlier run%s", in->name.text, PRODUCT_NAMES[kind],
         differs ? ", made with other settings; --force drops them" : "");
    return day_folder_keep_product(&run->folder, run->old_record, kind, why);
}

static bool write_titipy_extras(const day_run *run, const day_inputs *in, failure *why) {
    static const char *const FOLDERS[] = {"Downloaded_data", "Organized_data/LP",
                                          "Organized_data/TEC", "Output/data/LP",
                                          "Output/data/TEC"};
    const char *folder = run->folder.staging.text;
    for (size_t i = 0; i < COUNT_OF(FOLDERS); i++)
        if (!make_folder(path_join(folder, FOLDERS[i]).text, why))
            return false;
    return write_titipy_run_info(&run->j->settings, in->id.day, in->id.satellite, folder, why);
}

static bool finish_folder(day_run *run, const day_inputs *in, failure *why) {
    job *j = run->j;
    const char *folder = run->folder.staging.text;
    double since_s = seconds_elapsed();
    if (!keep_earlier_product(run, in, PRODUCT_LP, why) ||
        !keep_earlier_product(run, in, PRODUCT_TEC, why) ||
        !write_day_bins(&run->bins,
                        path_join(folder, day_bins_name(in->id.day, in->id.satellite).text).text,
                        why) ||
        (j->settings.titipy && !write_titipy_extras(run, in, why)))
        return false;
    add_products(run->record, in, run->summaries);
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
    if (!in->sources[PRODUCT_LP].count && !in->sources[PRODUCT_TEC].count)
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
    if (!d || !compute_day(d, write_product, &run, why) || !draw_figures(&run, d, why) ||
        !finish_folder(&run, in, why))
        return false;
    messenger_hold(&j->messages);
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        tell_notices(d, &d->tables[kind]);
    tell_summary(j, run.record, run.folder.final.text, is_only_day);
    messenger_let_go(&j->messages);
    return true;
}
