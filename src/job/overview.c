#include "job/overview.h"

#include <dirent.h>
#include <stdlib.h>

#include "base/lock.h"
#include "base/text.h"
#include "job/range_figures.h"
#include "missions/catalogue.h"
#include "pages/index_page.h"
#include "store/run_record.h"

#define INDEX_NAME "index.html"
#define SPARE_INDEX_NAME "ionturb-index.html"

void unmade_days_add(unmade_days *unmade, satellite_day id, const failure *why) {
    unmade_day entry = {id, why->status == IONTURB_ERROR_NO_DATA};
    text_copy(entry.reason, sizeof entry.reason, why->message);
    text_make_printable(entry.reason);
    unmade->without_data += entry.has_no_data;
    failure ignored; /* the day has been reported, and is counted */
    (void)!LIST_ADD(&unmade->days, entry, &ignored);
}

static int compare_unmade(const void *a, const void *b) {
    return compare_satellite_days(((const unmade_day *)a)->id, ((const unmade_day *)b)->id);
}

static bool choose_page_name(job *j, path *page, failure *why) {
    const char *out = output_folder(&j->settings);
    *page = path_join(out, INDEX_NAME);
    if (may_replace_page(page->text))
        return true;
    tell(&j->messages, IONTURB_MESSAGE_WARNING,
         "%s is not ours, so the index page is " SPARE_INDEX_NAME, page->text);
    *page = path_join(out, SPARE_INDEX_NAME);
    return may_replace_page(page->text) ||
           FAIL(why, IONTURB_ERROR_SYSTEM, "%s is not ours either; move it", page->text);
}

static int is_day_folder(const struct dirent *entry) {
    satellite_day id;
    return parse_day_name(entry->d_name, &id);
}

/* All days in the folder, so that shards and later runs add up to one page. */
static bool list_days(const char *out, index_page *page, failure *why) {
    struct dirent **entries = NULL;
    int count = scandir(out, &entries, is_day_folder, alphasort);
    if (count < 0)
        return FAIL_ERRNO(why, out, "read the folder");
    for (int i = 0; i < count; i++) {
        failure ignored;
        JSON *record = read_run_record(path_join(out, entries[i]->d_name).text, &ignored);
        if (record)
            index_add_day(page, entries[i]->d_name, record);
        free(entries[i]);
    }
    free(entries);
    return true;
}

static bool write_index(job *j, const range_figures *figures, unmade_days *unmade, path *name,
                        failure *why) {
    SCOPED(index_page) page = {0};
    if (!choose_page_name(j, name, why) || !list_days(output_folder(&j->settings), &page, why))
        return false;
    for (size_t i = 0; i < figures->count; i++)
        index_add_figure(&page, range_figure_name(&figures->items[i]).text,
                         range_figure_is_wide(&figures->items[i]));
    LIST_SORT(&unmade->days, compare_unmade);
    for (size_t i = 0; i < unmade->days.count; i++) {
        const unmade_day *d = &unmade->days.items[i];
        index_add_unmade(&page, day_name(d->id).text, d->has_no_data, d->reason);
    }
    return write_index_page(&page, name->text, why);
}

static bool has_index(const char *out) {
    return is_page_of_ours(path_join(out, INDEX_NAME).text) ||
           is_page_of_ours(path_join(out, SPARE_INDEX_NAME).text);
}

bool write_overview(job *j, const day_request *days, bool is_range, unmade_days *unmade, path *page,
                    failure *why) {
    const settings *s = &j->settings;
    SCOPED(file_lock) lock = {0};
    SCOPED(range_figures) figures = {0};
    bool draws = is_range && s->figures.which != FIGURES_NONE && s->shard.count == 1;
    *page = path_join(output_folder(s), INDEX_NAME);
    if (!file_lock_beside(&lock, page->text, &j->options->cancelled, why) ||
        (draws && !draw_range_figures(j, days, why)) ||
        !renew_range_figures(j, days, &figures, why))
        return false;
    return !(is_range || has_index(output_folder(s))) ||
           write_index(j, &figures, unmade, page, why);
}
