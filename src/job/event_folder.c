#include "job/event_folder.h"

#include <stdlib.h>
#include <string.h>

#include "base/inflate.h"
#include "base/text.h"
#include "job/event_search.h"
#include "plot/event_figures.h"
#include "write/event_files.h"

#define RECORD_NAME "events.json"
enum { EVENT_RECORD_FORMAT_VERSION = 1 };

void event_folder_free(event_folder *folder) {
    file_lock_free(&folder->lock);
    json_decref(folder->written);
}

const char *differing_event_setting(const event_catalogue *a, const event_catalogue *b) {
    json_t *sides[] = {catalogue_part(a, "settings"), catalogue_part(b, "settings")};
    for (size_t side = 0; side < COUNT_OF(sides); side++) {
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach (sides[side], key, value) {
            if (!json_equal(value, json_object_get(sides[1 - side], key)))
                return key;
        }
    }
    return NULL;
}

static path path_in(const event_folder *folder, const char *name) {
    return path_join(output_folder(&folder->j->settings), name);
}

static stamp file_name_of(const event_figure *figure, const char *ending) {
    stamp name;
    text_format(name.text, sizeof name.text, "%s.%s", figure->name, ending);
    return name;
}

static bool is_as_we_wrote_it(const event_folder *folder, const char *name, uint32_t *checksum) {
    const json_t *ours = json_object_get(folder->written, name);
    SCOPED(loaded_file) file = {0};
    failure unreadable;
    if (!load_file(path_in(folder, name).text, &file, &unreadable))
        return false;
    *checksum = checksum_crc32(file.content);
    for (size_t i = 0; i < json_array_size(ours); i++)
        if (json_integer_value(json_array_get(ours, i)) == *checksum)
            return true;
    return false;
}

static bool check_replaceable(const event_folder *folder, const char *name, failure *why) {
    path file = path_in(folder, name);
    uint32_t checksum = 0;
    return (file_size(file.text) < 0 && !is_folder(file.text)) ||
           is_as_we_wrote_it(folder, name, &checksum) ||
           FAIL_INPUT(why,
                      "%s: ionturb did not write this, or it was changed since; move it away, or "
                      "use another --out",
                      file.text);
}

static bool check_all_replaceable(const event_folder *folder, failure *why) {
    const figure_style *style = &folder->j->settings.figures;
    for (const event_figure *figure = EVENT_FIGURES; style->which != FIGURES_NONE && figure->name;
         figure++)
        if (!check_replaceable(folder,
                               file_name_of(figure, FIGURE_FORMAT_NAMES[style->format]).text, why))
            return false;
    return check_replaceable(folder, EVENTS_NAME, why) &&
           check_replaceable(folder, COVERAGE_NAME, why) &&
           check_replaceable(folder, RECORD_NAME, why);
}

bool claim_event_folder(job *j, event_folder *folder, event_catalogue *held, failure *why) {
    folder->j = j;
    folder->shard = path_in(folder, EVENT_SHARD_NAME);
    if (!file_lock_beside(&folder->lock, folder->shard.text, &j->options->cancelled, why))
        return false;
    if (file_size(folder->shard.text) >= 0 && !load_event_shard(held, folder->shard.text, why))
        return FAIL(why, why->status, "%s; use another --out", why->message);
    folder->written = held->ledger ? json_incref(catalogue_part(held, "written")) : json_object();
    return check_all_replaceable(folder, why);
}

static bool save_shard(const event_folder *folder, event_catalogue *c, bool finished,
                       failure *why) {
    json_object_set(c->ledger, "written", folder->written);
    json_object_set_new(c->ledger, "finished", json_boolean(finished));
    return save_event_shard(c, folder->shard.text, why);
}

bool save_unfinished_events(const event_folder *folder, event_catalogue *c, failure *why) {
    return save_shard(folder, c, false, why);
}

/* The results are made in memory first, since the shard must know them before they appear. */
typedef struct {
    stamp name;
    buffer content;
} result;

typedef struct {
    size_t count;
    result item[3 + EVENT_FIGURE_COUNT];
} results;

static void results_free(results *all) {
    for (size_t i = 0; i < all->count; i++)
        buffer_free(&all->item[i].content);
}

static buffer *add_result(results *all, const char *name) {
    result *added = &all->item[all->count++];
    text_copy(added->name.text, sizeof added->name.text, name);
    return &added->content;
}

static bool draw_into(const event_folder *folder, const event_catalogue *c,
                      const event_figure *figure, results *all, failure *why) {
    const figure_style *style = &folder->j->settings.figures;
    stamp name = file_name_of(figure, FIGURE_FORMAT_NAMES[style->format]);
    path draft = path_in(folder, path_format(".ionturb-draft-%s", name.text).text);
    SCOPED(loaded_file) file = {0};
    bool drawn = figure->draw(c, style, draft.text, why) && load_file(draft.text, &file, why);
    buffer *content = add_result(all, name.text);
    if (drawn)
        buffer_add(content, file.content.data, file.content.size);
    remove_tree(draft.text);
    return drawn && buffer_ok(content, why);
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* So that the order of days and shards changes no byte. NULL if memory runs out. */
static json_t *sorted_keys(json_t *object) {
    size_t count = 0;
    OWNED const char **keys = allocate(json_object_size(object), sizeof *keys, NULL);
    for (void *at = json_object_iter(object); keys && at; at = json_object_iter_next(object, at))
        keys[count++] = json_object_iter_key(at);
    if (!keys)
        return NULL;
    qsort(keys, count, sizeof *keys, compare_texts);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_string(keys[i]));
    return list;
}

static json_t *sorted_object(json_t *object) {
    JSON *keys = sorted_keys(object);
    json_t *sorted = keys ? json_object() : NULL;
    for (size_t i = 0; i < json_array_size(keys); i++) {
        const char *key = json_text(json_array_get(keys, i));
        json_object_set(sorted, key, json_object_get(object, key));
    }
    return sorted;
}

static json_t *describe_catalogue(const event_catalogue *c, const drivers *known) {
    json_t *credits = json_object();
    for (size_t i = 0; i < known->count; i++)
        if (known->series[i].credit)
            json_object_set_new(credits, known->series[i].of->name,
                                json_from_text(known->series[i].credit));
    return json_pack("{si ss ss sb sI so so so so so}", "format_version",
                     EVENT_RECORD_FORMAT_VERSION, "program", "ionturb", "program_version",
                     IONTURB_VERSION, "simulated", total_catalogue(c).simulated, "satellite_days",
                     (json_int_t)c->days.count, "kinds", describe_event_totals(c), "settings",
                     sorted_object(catalogue_part(c, "settings")), "drivers", credits, "notices",
                     sorted_keys(catalogue_part(c, "notices")), "missed",
                     sorted_object(catalogue_part(c, "missed")));
}

static bool make_results(const event_folder *folder, const event_catalogue *c, results *all,
                         failure *why) {
    SCOPED(drivers) known = {0};
    if (!load_event_drivers(folder->j, c, &known, why) ||
        !format_events(c, &known, add_result(all, EVENTS_NAME), why) ||
        !format_coverage(c, add_result(all, COVERAGE_NAME), why))
        return false;
    JSON *record = describe_catalogue(c, &known);
    buffer *text = add_result(all, RECORD_NAME);
    json_print(record, true, text);
    buffer_add_text(text, "\n");
    for (const event_figure *figure = EVENT_FIGURES; figure->name; figure++)
        if (folder->j->settings.figures.which != FIGURES_NONE && figure->has_content(c) &&
            !draw_into(folder, c, figure, all, why))
            return false;
    return buffer_ok(text, why);
}

/* Until the new file is in place, the old one must stay known as ours too. */
static void note_as_ours(const event_folder *folder, const result *r) {
    json_t *ours = json_pack("[I]", (json_int_t)checksum_crc32(buffer_bytes(&r->content)));
    uint32_t old = 0;
    if (is_as_we_wrote_it(folder, r->name.text, &old))
        json_array_append_new(ours, json_integer(old));
    json_object_set_new(folder->written, r->name.text, ours);
}

/* They would show another catalogue. */
static void remove_old_figures(const event_folder *folder) {
    uint32_t checksum = 0;
    for (const event_figure *figure = EVENT_FIGURES; figure->name; figure++)
        for (const char *const *ending = FIGURE_FORMAT_NAMES; *ending; ending++)
            if (is_as_we_wrote_it(folder, file_name_of(figure, *ending).text, &checksum))
                remove_tree(path_in(folder, file_name_of(figure, *ending).text).text);
}

static void tell_totals(job *j, const event_catalogue *c) {
    JSON *totals = describe_event_totals(c);
    size_t missed = json_object_size(catalogue_part(c, "missed"));
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "Events%s: %s",
         total_catalogue(c).simulated ? " in SIMULATED data" : "",
         count_events_in_words(totals).text);
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "%s satellite-day%s used, %zu missed%s. Results: %s",
         with_commas(c->days.count).text, c->days.count == 1 ? "" : "s", missed,
         missed ? " (see " RECORD_NAME ")" : "", output_folder(&j->settings));
}

bool finish_events(const event_folder *folder, event_catalogue *c, failure *why) {
    SCOPED(results) all = {0};
    double since_s = seconds_elapsed();
    if (!make_results(folder, c, &all, why) || !check_all_replaceable(folder, why))
        return false;
    for (size_t i = 0; i < all.count; i++)
        note_as_ours(folder, &all.item[i]);
    if (!save_shard(folder, c, true, why))
        return false;
    remove_old_figures(folder);
    for (size_t i = 0; i < all.count; i++)
        if (!write_buffer(path_in(folder, all.item[i].name.text).text, &all.item[i].content, why))
            return false;
    tell_timing(&folder->j->messages, "events", "write", &since_s);
    tell_totals(folder->j, c);
    return true;
}
