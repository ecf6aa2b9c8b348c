#include "job/event_search.h"

#include "base/text.h"
#include "derive/derive.h"
#include "plot/event_figures.h"
#include "write/event_files.h"

bool want_for_events(const table *t, column_list *wanted, failure *why) {
    SCOPED(column_list) needs = {0};
    bool ok = add_event_needs(&needs, t->shape, why);
    for (size_t i = 0; ok && i < needs.count; i++)
        ok = !product_can_give(t->product, needs.items[i]) ||
             column_list_add(wanted, needs.items[i], why);
    return ok;
}

bool start_catalogue(const job *j, event_catalogue *c, failure *why) {
    JSON *described = describe_method(&j->settings.method, j->igrf_name);
    describe_measures(&j->settings.method.measures, "events", described);
    if (j->settings.input.vars.count)
        json_object_set_new(described, "vars", json_from_text(j->settings.input.vars.text));
    return event_catalogue_start(c, described, why);
}

bool search_day(day *d, catalogue_day *entry, failure *why) {
    const satellite *of = d->in->id.satellite;
    satellite_words *words = &entry->satellite;
    text_copy(words->id, sizeof words->id, of->id);
    text_copy(words->title, sizeof words->title, of->title);
    text_copy(words->credit, sizeof words->credit, of->credit);
    return find_day_events(d->tables, d->table_count, d->in->id.day, &d->j->settings.method,
                           &entry->found, why);
}

bool load_event_drivers(job *j, const event_catalogue *c, drivers *known, failure *why) {
    if (!j->settings.fetch.with_drivers || !c->days.count)
        return true;
    catalogue_totals totals = total_catalogue(c);
    driver_request asked = {.first_day = totals.first_day, .last_day = totals.last_day};
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        want_driver(&asked, ALL_DRIVERS[i]);
    return drivers_load(known, &asked, &j->settings.fetch, &j->messages, &j->options->cancelled,
                        why);
}

label count_events_in_words(const json_t *totals) {
    SCOPED(buffer) text = {0};
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++) {
        const event_kind *kind = EVENT_KINDS[k];
        const json_t *of_kind = json_object_get(totals, kind->name);
        json_int_t count = json_integer_value(json_object_get(of_kind, "count"));
        if (json_number_at(of_kind, "observed_s") > 0)
            buffer_printf(&text, "%s%s %s", text.size ? ", " : "",
                          with_commas((uint64_t)count).text,
                          count == 1 ? kind->singular_label : kind->label);
    }
    label words;
    text_copy(words.text, sizeof words.text,
              text.size ? buffer_text(&text) : "none could be looked for");
    return words;
}

static bool write_lists(job *j, const event_catalogue *c, const char *day_folder, json_t *files,
                        failure *why) {
    SCOPED(drivers) known = {0};
    SCOPED(buffer) events = {0};
    SCOPED(buffer) coverage = {0};
    json_array_append_new(files, json_string("Output/" EVENTS_NAME));
    json_array_append_new(files, json_string("Output/" COVERAGE_NAME));
    return load_event_drivers(j, c, &known, why) && format_events(c, &known, &events, why) &&
           format_coverage(c, &coverage, why) &&
           write_buffer(path_join(day_folder, "Output/" EVENTS_NAME).text, &events, why) &&
           write_buffer(path_join(day_folder, "Output/" COVERAGE_NAME).text, &coverage, why);
}

static bool write_figures(const day *d, const event_catalogue *c, const char *day_folder,
                          json_t *files, failure *why) {
    const figure_style *style = &d->j->settings.figures;
    for (const event_figure *figure = EVENT_FIGURES; figure->name; figure++) {
        if (style->which == FIGURES_NONE || !figure->has_content(c))
            continue;
        path name = path_format("Output/figures/Events_%s_%s.%s", day_stem(d->in->id).text,
                                figure->view, FIGURE_FORMAT_NAMES[style->format]);
        json_array_append_new(files, json_string(name.text));
        if (!figure->draw(c, style, path_join(day_folder, name.text).text, why))
            return false;
    }
    return true;
}

bool write_day_events(day *d, const char *day_folder, json_t *record, failure *why) {
    job *j = d->j;
    double since_s = seconds_elapsed();
    SCOPED(event_catalogue) c = {0};
    SCOPED(catalogue_day) entry = {0};
    JSON *files = json_array();
    JSON *figures = json_array();
    if (!start_catalogue(j, &c, why) || !search_day(d, &entry, why) ||
        !catalogue_add_day(&c, &entry, why) || !write_lists(j, &c, day_folder, files, why) ||
        !write_figures(d, &c, day_folder, figures, why))
        return false;
    tell_timing(&j->messages, "day", "events", &since_s);
    json_t *described = json_pack("{so so sO sO}", "kinds", describe_event_totals(&c), "list",
                                  describe_events(&c.days.items[0].found.events), "files", files,
                                  "figures", figures);
    return json_object_set_new(record, "events", described) == 0 || FAIL_MEMORY(why);
}
