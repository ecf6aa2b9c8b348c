#include "job/day_record.h"

#include "base/text.h"
#include "derive/summary.h"
#include "job/event_search.h"
#include "store/coverage.h"
#include "store/inventory.h"

static json_t *describe_input(const source *s, failure *why) {
    uint32_t crc32 = 0;
    char version[16];
    if (!source_checksum(s, &crc32, why))
        return NULL;
    text_format(version, sizeof version, "%04d", s->name.version);
    return json_pack("{ss so ss? sb sI ss}", "product", s->name.kind->name, "name",
                     json_from_text(path_name(s->path)), "version",
                     s->name.version ? version : NULL, "fast", s->name.fast, "size",
                     (json_int_t)file_size(s->path), "checksum", format_checksum(crc32).text);
}

static json_t *describe_day_settings(const job *j) {
    json_t *described = describe_method(&j->settings.method, j->igrf_name);
    if (*j->settings.input.vars.text)
        json_object_set_new(described, "vars", json_from_text(j->settings.input.vars.text));
    describe_outputs(&j->settings, described);
    return described;
}

/* Null if they cannot be had at once. The list of events asks again, and says what is amiss. */
static json_t *checksum_of_drivers(const job *j, int day_number) {
    SCOPED(drivers) known = {0};
    driver_request asked = {.first_day = day_number, .last_day = day_number};
    for (size_t i = 0; i < DRIVER_COUNT; i++)
        want_driver(&asked, ALL_DRIVERS[i]);
    fetch_settings once = j->settings.fetch;
    once.retries = 0;
    messenger silent;
    messenger_start(&silent, (handlers){0}, false);
    failure ignored;
    if (!drivers_load(&known, &asked, &once, &silent, &j->options->cancelled, &ignored))
        return json_null();
    return json_string(format_checksum(drivers_checksum(&known, day_number)).text);
}

static json_t *start_record(const job *j, satellite_day id, json_t *inputs, failure *why) {
    json_t *record =
        json_pack("{si ss ss ss ss sb so sO}", "format_version", DAY_FORMAT_VERSION, "program",
                  "ionturb", "program_version", IONTURB_VERSION, "day",
                  format_day(id.day, "-").text, "satellite", id.satellite->id, "simulated", false,
                  "settings", describe_day_settings(j), "inputs", inputs);
    if (!record)
        (void)FAIL_MEMORY(why);
    else if (j->settings.fetch.with_drivers && wants_group(&j->settings.columns, GROUP_EVENTS))
        json_object_set_new(record, "drivers", checksum_of_drivers(j, id.day));
    return record;
}

json_t *start_run_record(const job *j, const day_inputs *in, failure *why) {
    JSON *inputs = json_array();
    for (const product_inputs *of = in->products.items;
         of < in->products.items + in->products.count; of++)
        for (size_t i = 0; i < of->sources.count; i++) {
            json_t *input = describe_input(&of->sources.items[i], why);
            if (!input)
                return NULL;
            json_array_append_new(inputs, input);
        }
    return start_record(j, in->id, inputs, why);
}

json_t *start_record_of_receipts(const job *j, satellite_day id, const receipts *files,
                                 failure *why) {
    JSON *inputs = json_array();
    for (size_t i = 0; i < files->count; i++) {
        const receipt *r = &files->items[i];
        json_t *input =
            json_pack("{ss so sI ss}", "product", r->kind->name, "name", json_from_text(r->name),
                      "size", (json_int_t)r->size, "checksum", format_checksum(r->crc32).text);
        if (json_array_append_new(inputs, input) != 0) {
            (void)FAIL_MEMORY(why);
            return NULL;
        }
    }
    return start_record(j, id, inputs, why);
}

static json_t *part_of(json_t *record, const char *key) {
    if (!json_object_get(record, key))
        json_object_set_new(record, key, json_object());
    return json_object_get(record, key);
}

json_t *describe_results(const json_t *record, const table *t, const method *m,
                         const quantity_list *binned, failure *why) {
    JSON *summary = summarise_table(t, m, why), *bins = json_array();
    JSON *coverage = summary ? describe_coverage(t, why) : NULL;
    if (!coverage)
        return NULL;
    for (size_t i = 0; i < binned->count; i++)
        if (binned->items[i].product == t->product)
            json_array_append_new(bins, json_string(binned->items[i].name.text));
    json_t *origin = json_pack("{ss so sO sO}", "program_version", IONTURB_VERSION, "settings",
                               json_deep_copy(json_object_get(record, "settings")), "coverage",
                               coverage, "bins", bins);
    if (json_object_update_new(summary, origin) == 0)
        return json_incref(summary);
    (void)FAIL_MEMORY(why);
    return NULL;
}

void add_results(json_t *record, const product *kind, json_t *summary) {
    json_object_set(part_of(record, "products"), kind->name, summary);
    json_object_del(part_of(record, "absent"), kind->name);
    if (json_flag_at(summary, "simulated"))
        json_object_set_new(record, "simulated", json_true());
}

void add_absence(json_t *record, const product *kind, const char *reason) {
    part_of(record, "products");
    json_object_set_new(part_of(record, "absent"), kind->name, json_from_text(reason));
}

void add_product(json_t *record, const product_inputs *of, json_t *summary) {
    if (summary)
        add_results(record, of->kind, summary);
    else
        add_absence(record, of->kind, of->absence);
}

static grouped count_at(const json_t *object, const char *key) {
    return with_commas((uint64_t)json_integer_value(json_object_get(object, key)));
}

static void add_product_line(const json_t *record, const product *kind, bool in_full,
                             buffer *line) {
    const json_t *summary = product_in_record(record, kind);
    const char *key = NULL, *joint = "; kept";
    json_t *value = NULL;
    if (!summary) {
        buffer_printf(line, "no %s: %s", kind->name, absence_in_record(record, kind));
        return;
    }
    buffer_printf(line, "%s %s records", kind->name, count_at(summary, "records").text);
    if (kind->shape == SHAPE_LINKS && in_full)
        buffer_printf(line, " of %s GPS satellites", count_at(summary, "gps_satellites").text);
    json_object_foreach (json_object_get(summary, "shares_kept"), key, value) {
        buffer_printf(line, "%s %.1f %% of %s", joint, 100 * json_number_value(value), key);
        joint = ",";
    }
}

static void tell_indices(job *j, const json_t *record, const product *kind) {
    const json_t *indices = json_object_get(product_in_record(record, kind), "indices");
    for (column_array c = kind->quantities; *c; c++) {
        stamp name = quantity_of(kind, *c, NULL).name;
        const json_t *index = json_object_get(indices, name.text);
        if (json_number_at(index, "count") > 0)
            tell(&j->messages, IONTURB_MESSAGE_RESULT, "  %-5s %s values, median %g %s", name.text,
                 count_at(index, "count").text, json_number_at(index, "median"),
                 (*c)->unit->text ? (*c)->unit->text : "");
    }
}

void tell_summary(job *j, const json_t *record, const char *day_folder, bool in_full) {
    SCOPED(buffer) line = {0};
    SCOPED(product_list) products = {0};
    satellite_day id;
    if (!day_in_record(record, &id) || !products_in_record(record, &products, NULL))
        return;
    messenger_hold(&j->messages);
    buffer_printf(&line, "%s, %s%s", id.satellite->title, json_text_at(record, "day"),
                  json_flag_at(record, "simulated") ? " (SIMULATED data)" : "");
    for (size_t i = 0; i < products.count; i++) {
        if (in_full) {
            tell(&j->messages, IONTURB_MESSAGE_RESULT, "%s", buffer_text(&line));
            buffer_clear(&line);
        }
        buffer_add_text(&line, in_full ? "  " : " | ");
        add_product_line(record, products.items[i], in_full, &line);
    }
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "%s", buffer_text(&line));
    for (size_t i = 0; in_full && i < products.count; i++)
        tell_indices(j, record, products.items[i]);
    const json_t *events = json_object_get(record, "events");
    if (in_full && events)
        tell(&j->messages, IONTURB_MESSAGE_RESULT, "  Events: %s",
             count_events_in_words(json_object_get(events, "kinds")).text);
    if (in_full)
        tell(&j->messages, IONTURB_MESSAGE_RESULT, "  Results: %s (open report.html)", day_folder);
    messenger_let_go(&j->messages);
}
