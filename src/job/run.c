/* `run` and `fetch`: all days of a plan. */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/lock.h"
#include "base/text.h"
#include "job/commands.h"
#include "job/pipeline.h"
#include "job/run_day.h"
#include "missions/catalogue.h"
#include "pages/index_page.h"
#include "store/run_record.h"

enum { MOST_PANEL_DAYS = 10 };

typedef struct {
    job *j;
    const plan *p;
    atomic_size_t done, skipped;
} range_run;

static bool run_one(void *context, day_inputs *in, failure *why) {
    range_run *r = context;
    bool skipped = false;
    if (!run_day(r->j, in, r->p->days.count == 1, &skipped, why))
        return false;
    if (skipped)
        r->skipped++;
    else
        r->done++;
    return true;
}

static bool draw_range_panels(job *j, const plan *p, const satellite *of, failure *why) {
    path folders[MOST_PANEL_DAYS];
    const char *names[MOST_PANEL_DAYS], *out = output_folder(&j->settings);
    size_t asked = 0, count = 0;
    int first = 0, last = 0;
    for (size_t i = 0; i < p->days.count; i++) {
        satellite_day id = p->days.items[i];
        if (id.satellite != of)
            continue;
        if (++asked > MOST_PANEL_DAYS)
            return true;
        folders[count] = path_join(out, day_name(id).text);
        names[count] = folders[count].text;
        if (file_size(path_join(names[count], "run.json").text) > 0) {
            first = count++ ? first : id.day;
            last = id.day;
        }
    }
    for (int south = 0; count > 1 && south < 2; south++) {
        path name =
            path_format("Panel_%s_%s_to_%s_%s_Pole.%s", satellite_stem(of).text,
                        format_day(first, "_").text, format_day(last, "_").text,
                        south ? "South" : "North", FIGURE_FORMAT_NAMES[j->settings.figures.format]);
        if (!draw_panel_of_folders(j, names, count, south, &j->settings.figures,
                                   path_join(out, name.text).text, why))
            return false;
    }
    return true;
}

static int is_day_or_panel(const struct dirent *entry) {
    const char *name = entry->d_name;
    satellite_day id;
    return parse_day_name(name, &id) || (text_starts(name, "Panel_") && strstr(name, "_Pole."));
}

/* It lists all days in the folder, so that shards and later runs add up to one page. */
static bool write_index(job *j, const char *out, failure *why) {
    path name = path_join(out, "index.html");
    SCOPED(file_lock) lock = {0};
    if (!file_lock_beside(&lock, name.text, &j->options->cancelled, why))
        return false;
    if (!may_replace_page(name.text)) {
        tell(&j->messages, IONTURB_MESSAGE_WARNING,
             "%s is not ours, so the index page is ionturb-index.html", name.text);
        name = path_join(out, "ionturb-index.html");
    }
    struct dirent **entries = NULL;
    int count = scandir(out, &entries, is_day_or_panel, alphasort);
    if (count < 0)
        return FAIL_ERRNO(why, out, "read the folder");
    SCOPED(index_page) page = {0};
    for (int i = 0; i < count; i++) {
        const char *entry = entries[i]->d_name;
        failure ignored;
        JSON *record =
            is_digit(*entry) ? read_run_record(path_join(out, entry).text, &ignored) : NULL;
        if (record)
            index_add_day(&page, entry, record);
        else if (!is_digit(*entry))
            index_add_panel(&page, entry);
        free(entries[i]);
    }
    free(entries);
    return write_index_page(&page, name.text, why);
}

static void tell_totals(job *j, const plan *p, size_t done, size_t skipped, const char *where) {
    SCOPED(buffer) line = {0};
    buffer_printf(&line, "%zu of %zu satellite-days done", done + skipped, p->days.count);
    if (skipped)
        buffer_printf(&line, " (%zu skipped as already complete)", skipped);
    if (done + skipped < p->days.count)
        buffer_printf(&line, ", %zu failed", p->days.count - done - skipped);
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "%s. %s", buffer_text(&line), where);
}

bool command_run(job *j, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    range_run r = {.j = j, .p = &p};
    const char *out = output_folder(&j->settings);
    if (!make_plan(j, inputs, count, &p, why) ||
        !for_each_day(j, &p, (day_handler){run_one, NULL, &r}, why))
        return false;
    if (!p.days.count && !j->failures)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE, "this shard has no days");
    if ((p.days.count > 1 || j->settings.shard.count > 1) && r.done + r.skipped) {
        bool with_panels =
            j->settings.figures.which != FIGURES_NONE && j->settings.shard.count == 1;
        SCOPED(satellite_list) satellites = {0};
        for (size_t i = 0; with_panels && i < p.days.count; i++)
            if (!satellite_list_add(&satellites, p.days.items[i].satellite, why))
                return false;
        for (size_t i = 0; i < satellites.count; i++)
            if (!draw_range_panels(j, &p, satellites.items[i], why) && !job_report(j, why))
                return false;
        if (!write_index(j, out, why))
            return false;
        tell_totals(j, &p, r.done, r.skipped,
                    path_format("Results: %s (open index.html)", out).text);
    }
    return job_went_well(j, why);
}
