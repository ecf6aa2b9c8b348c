#include "job/climate_folder.h"

#include "base/text.h"
#include "pages/climate_page.h"
#include "write/climate_files.h"
#include "write/climate_netcdf.h"

enum { MOST_FILES_AT_ONCE = 6 };

bool claim_climate_folder(job *j, climate_folder *folder, failure *why) {
    const char *name = output_folder(&j->settings);
    folder->shard = path_join(name, SHARD_NAME);
    folder->results_are_outdated = j->settings.force || file_size(folder->shard.text) < 0;
    return file_lock_beside(&folder->lock, folder->shard.text, &j->options->cancelled, why) &&
           own_files_open(&folder->results, name, why);
}

void climate_folder_free(climate_folder *folder) {
    own_files_free(&folder->results);
    file_lock_free(&folder->lock);
}

bool check_room_for_climate(const job *j, const climate_folder *folder, const climate *c,
                            failure *why) {
    static const char *const NAMES[] = {DAYS_NAME, INPUTS_NAME, SUMMARY_NAME, CLIMATE_PAGE_NAME};
    const own_files *own = &folder->results;
    if (j->settings.force)
        return true;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (!own_files_check(own, NAMES[i], why))
            return false;
    for (size_t g = 0; g < c->grid_count; g++)
        if (!own_files_check(own, name_of_bins_file(c, g).text, why) ||
            (grid_has_netcdf(g) && !own_files_check(own, name_of_netcdf_file(c, g).text, why)))
            return false;
    return true;
}

bool keep_climate(job *j, climate_folder *folder, const climate *c, failure *why) {
    own_files *own = &folder->results;
    if (folder->results_are_outdated && json_object_size(own->known) &&
        !(own_files_begin(own, why) && own_files_install(own, false, &j->messages, why)))
        return false;
    folder->results_are_outdated = false;
    return climate_save(c, folder->shard.text, why);
}

typedef struct {
    const settings *s;
    const char *folder;
    climate_results results;
    climate_figure_list figures;
    bin_atlas atlas;
} publication;

static void publication_free(publication *p) {
    climate_results_free(&p->results);
    climate_figure_list_free(&p->figures);
    bin_atlas_free(&p->atlas);
}

/* The netCDF files first, since they take longest; then the bins; then the figures. */
static bool write_one_file(void *context, size_t item, failure *why) {
    publication *p = context;
    const climate_results *r = &p->results;
    size_t grids = r->state->grid_count;
    if (item < grids)
        return !grid_has_netcdf(item) || write_climate_netcdf(r, item, p->folder, why);
    if (item < 2 * grids)
        return write_bins_file(r, item - grids, p->folder, why);
    return draw_climate_figure(r, &p->figures.items[item - 2 * grids],
                               (uint64_t)p->s->select.min_count, &p->atlas, &p->s->figures,
                               p->folder, why);
}

static bool write_results(job *j, publication *p, failure *why) {
    const climate_results *r = &p->results;
    bin_atlas_start(&p->atlas);
    if (r->days.used && p->s->figures.which != FIGURES_NONE &&
        !list_climate_figures(r, &p->figures, why))
        return false;
    return parallel_for_at_most(&j->workers, MOST_FILES_AT_ONCE,
                                2 * r->state->grid_count + p->figures.count, write_one_file, p,
                                why) &&
           write_climate_records(r, p->folder, why) &&
           write_climate_page(r, &p->figures, p->s->figures.format, p->folder, why);
}

static void tell_results(job *j, const climate_results *r) {
    for (size_t i = 0; i < json_array_size(r->notices); i++)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE, "%s", json_text(json_array_get(r->notices, i)));
    tell(&j->messages, IONTURB_MESSAGE_RESULT,
         "Climatology%s: %zu satellite-day%s used, %zu missed (see " DAYS_NAME "). Results: %s "
         "(open " CLIMATE_PAGE_NAME ")",
         r->simulated ? " of SIMULATED data" : "", r->days.used, r->days.used == 1 ? "" : "s",
         r->days.missed, output_folder(&j->settings));
}

typedef struct {
    job *j;
    climate_folder *folder;
    const climate *c;
    climate_results *results;
} ending;

/* Side by side, since saving mostly waits for the disk. */
static bool keep_or_describe(void *context, size_t item, failure *why) {
    const ending *e = context;
    return item == 0 ? keep_climate(e->j, e->folder, e->c, why)
                     : describe_climate(e->c, &e->j->workers, e->results, why);
}

bool finish_climate(job *j, climate_folder *folder, climate *c, failure *why) {
    own_files *own = &folder->results;
    SCOPED(publication) p = {&j->settings, own->staging.text};
    double since_s = seconds_elapsed();
    if (j->settings.shard.count == 1 && !climate_has_samples(c))
        return job_went_well(j, why) &&
               FAIL(why, IONTURB_ERROR_NO_DATA, "the selection leaves no %s",
                    count_climate_days(c->ledger).used ? "samples" : "days");
    json_object_set_new(c->ledger, "ended", json_true());
    if (!ledger_sort(c->ledger, why) ||
        !parallel_to_the_end(&j->workers, 2, keep_or_describe, &(ending){j, folder, c, &p.results},
                             why) ||
        !own_files_begin(own, why) || !write_results(j, &p, why) ||
        !own_files_install(own, j->settings.force, &j->messages, why))
        return false;
    tell_timing(&j->messages, "climatology", "write", &since_s);
    tell_results(j, &p.results);
    return true;
}
