#include "job/range_figures.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/system.h"
#include "base/text.h"
#include "job/commands.h"
#include "job/timeline.h"
#include "missions/catalogue.h"
#include "store/inventory.h"

typedef LIST(const char *) folder_list;

static void folder_list_free(folder_list *folders) {
    for (size_t i = 0; i < folders->count; i++)
        release((char *)folders->items[i]);
    release(folders->items);
}

typedef struct {
    const folder_list *folders;
    figure_style style;
    const char *file;
} drawing;

static bool draw_north_panel(job *j, const drawing *d, failure *why) {
    return draw_panel_of_folders(j, d->folders->items, d->folders->count, false, &d->style, d->file,
                                 why);
}

static bool draw_south_panel(job *j, const drawing *d, failure *why) {
    return draw_panel_of_folders(j, d->folders->items, d->folders->count, true, &d->style, d->file,
                                 why);
}

static bool draw_passes(job *j, const drawing *d, failure *why) {
    return draw_range_timeline(j, d->folders->items, d->folders->count, d->file, why);
}

typedef struct range_view {
    const char *start, *end; /* of its name */
    size_t most_days;
    bool is_wide;
    bool (*draw)(job *j, const drawing *d, failure *why);
} range_view;

static const range_view VIEWS[] = {
    {"Timeline_", "", SIZE_MAX, true, draw_passes},
    {"Panel_", "_North_Pole", 10, false, draw_north_panel},
    {"Panel_", "_South_Pole", 10, false, draw_south_panel},
};

label range_figure_name(const range_figure *figure) {
    label name;
    text_format(name.text, sizeof name.text, "%s%s_%s_to_%s%s.%s", figure->view->start,
                satellite_stem(figure->satellite).text, format_day(figure->first_day, "_").text,
                format_day(figure->last_day, "_").text, figure->view->end,
                FIGURE_FORMAT_NAMES[figure->format]);
    return name;
}

bool range_figure_is_wide(const range_figure *figure) { return figure->view->is_wide; }

static path folder_of_day(const job *j, satellite_day id) {
    return path_join(output_folder(&j->settings), day_name(id).text);
}

/* INT64_MIN if there is no such file. */
static int64_t modified_unix_ns(const char *folder, const char *name) {
    struct stat status;
    return stat(path_join(folder, name).text, &status) == 0 ? system_modified_unix_ns(&status)
                                                            : INT64_MIN;
}

static bool has_results(const job *j, satellite_day id) {
    return file_size(path_join(folder_of_day(j, id).text, RECORD_NAME).text) > 0;
}

static bool add_folder(const job *j, satellite_day id, folder_list *folders, failure *why) {
    char *folder = text_duplicate(folder_of_day(j, id).text, why);
    if (folder && LIST_ADD(folders, folder, why))
        return true;
    release(folder);
    return false;
}

static bool draw(job *j, const range_figure *figure, const folder_list *folders, failure *why) {
    path file = path_join(output_folder(&j->settings), range_figure_name(figure).text);
    drawing d = {folders, j->settings.figures, file.text};
    d.style.format = figure->format;
    return figure->view->draw(j, &d, why);
}

static bool draw_for_satellite(job *j, const day_request *days, const satellite *of, failure *why) {
    SCOPED(folder_list) folders = {0};
    range_figure figure = {.satellite = of, .format = j->settings.figures.format};
    size_t asked = 0;
    for (size_t i = 0; i < days->count; i++) {
        satellite_day id = days->items[i];
        asked += id.satellite == of;
        if (id.satellite != of || !has_results(j, id))
            continue;
        figure.first_day = folders.count ? figure.first_day : id.day;
        figure.last_day = id.day;
        if (!add_folder(j, id, &folders, why))
            return false;
    }
    for (size_t i = 0; folders.count > 1 && i < COUNT_OF(VIEWS); i++) {
        figure.view = &VIEWS[i];
        if (asked <= figure.view->most_days && !draw(j, &figure, &folders, why))
            return false;
    }
    return true;
}

bool draw_range_figures(job *j, const day_request *days, failure *why) {
    SCOPED(satellite_list) satellites = {0};
    for (size_t i = 0; i < days->count; i++)
        if (!satellite_list_add(&satellites, days->items[i].satellite, why))
            return false;
    for (size_t i = 0; i < satellites.count; i++)
        if (!draw_for_satellite(j, days, satellites.items[i], why) && !job_report(j, why))
            return false;
    return true;
}

enum { DATE_LENGTH = sizeof "2015_03_17" - 1 };

static bool parse_date_at(const char *text, int *day) {
    int last = 0;
    return strlen(text) >= DATE_LENGTH &&
           parse_period(path_format("%.4s-%.2s-%.2s", text, text + 5, text + 8).text, day, &last);
}

static const satellite *satellite_of_stem(const char *stem) {
    const char *last_word = strrchr(stem, '_');
    failure ignored;
    return satellite_of_name(last_word ? last_word + 1 : stem, &ignored);
}

/* Takes a guess, and holds it to the name that such a figure would get. */
static bool parse_name_as(const char *name, const range_view *view, range_figure *figure) {
    const char *to = strstr(name, "_to_"), *ending = strrchr(name, '.');
    if (!text_starts(name, view->start) || !to || !ending)
        return false;
    const char *stem = name + strlen(view->start);
    int stem_length = (int)(to - stem) - DATE_LENGTH - 1;
    int format = text_choice(ending + 1, FIGURE_FORMAT_NAMES);
    if (stem_length < 1 || format < 0)
        return false;
    *figure = (range_figure){view, satellite_of_stem(path_format("%.*s", stem_length, stem).text),
                             .format = (figure_format)format};
    return figure->satellite && parse_date_at(to - DATE_LENGTH, &figure->first_day) &&
           parse_date_at(to + strlen("_to_"), &figure->last_day) &&
           text_same(range_figure_name(figure).text, name);
}

static bool list_figures(const char *out, range_figures *figures, failure *why) {
    struct dirent **entries = NULL;
    int count = scandir(out, &entries, NULL, alphasort);
    if (count < 0)
        return FAIL_ERRNO(why, out, "read the folder");
    bool ok = true;
    for (const range_view *view = VIEWS; view < VIEWS + COUNT_OF(VIEWS); view++)
        for (int i = 0; ok && i < count; i++) {
            range_figure figure;
            ok =
                !parse_name_as(entries[i]->d_name, view, &figure) || LIST_ADD(figures, figure, why);
        }
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free(entries);
    return ok;
}

static bool is_out_of_date(const job *j, const range_figure *figure, const day_request *days) {
    int64_t drawn_ns =
        modified_unix_ns(output_folder(&j->settings), range_figure_name(figure).text);
    for (size_t i = 0; i < days->count; i++) {
        satellite_day id = days->items[i];
        if (id.satellite == figure->satellite && id.day >= figure->first_day &&
            id.day <= figure->last_day &&
            modified_unix_ns(folder_of_day(j, id).text, RECORD_NAME) > drawn_ns)
            return true;
    }
    return false;
}

static bool draw_again(job *j, const range_figure *figure, const day_request *days, failure *why) {
    SCOPED(folder_list) folders = {0};
    for (satellite_day id = {figure->first_day, figure->satellite}; id.day <= figure->last_day;
         id.day++)
        if (has_results(j, id) && !add_folder(j, id, &folders, why))
            return false;
    if (folders.count < 2 || folders.count > figure->view->most_days)
        return FAIL_INPUT(why, "its range has %zu day folders", folders.count);
    return draw(j, figure, &folders, why) &&
           (!is_out_of_date(j, figure, days) ||
            FAIL_INPUT(why, "its days were made without figures"));
}

bool renew_range_figures(job *j, const day_request *days, range_figures *current, failure *why) {
    SCOPED(range_figures) found = {0};
    if (!list_figures(output_folder(&j->settings), &found, why))
        return false;
    for (size_t i = 0; i < found.count; i++) {
        const range_figure *figure = &found.items[i];
        failure cause;
        if (is_out_of_date(j, figure, days) && !draw_again(j, figure, days, &cause))
            tell(&j->messages, IONTURB_MESSAGE_WARNING,
                 "%s is out of date, and cannot be drawn again: %s", range_figure_name(figure).text,
                 cause.message);
        else if (!LIST_ADD(current, *figure, why))
            return false;
    }
    return true;
}
