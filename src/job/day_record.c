#include "job/day_record.h"

#include "base/text.h"
#include "derive/quantities.h"

static json_t *describe_input(const source *s, failure *why) {
    uint32_t crc32 = 0;
    char version[16], checksum[16];
    if (!source_checksum(s, &crc32, why))
        return NULL;
    text_format(version, sizeof version, "%04d", s->name.version);
    text_format(checksum, sizeof checksum, "crc32:%08x", crc32);
    return json_pack("{ss so ss? sb sI ss}", "product", s->name.kind->name, "name",
                     json_from_text(path_name(s->path)), "version",
                     s->name.version ? version : NULL, "fast", s->name.fast, "size",
                     (json_int_t)file_size(s->path), "checksum", checksum);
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
    json_t *described = describe_method(&j->settings.method, j->igrf_name);
    describe_outputs(&j->settings, described);
    json_t *record = json_pack("{si ss ss ss ss sb so sO}", "format_version", DAY_FORMAT_VERSION,
                               "program", "ionturb", "program_version", IONTURB_VERSION, "day",
                               format_day(in->id.day, "-").text, "satellite", in->id.satellite->id,
                               "simulated", false, "settings", described, "inputs", inputs);
    if (!record)
        (void)FAIL_MEMORY(why);
    return record;
}

static json_t *part_of(json_t *record, const char *key) {
    if (!json_object_get(record, key))
        json_object_set_new(record, key, json_object());
    return json_object_get(record, key);
}

void add_product(json_t *record, const product_inputs *of, json_t *summary) {
    json_t *products = part_of(record, "products"), *absent = part_of(record, "absent");
    if (json_flag_at(summary, "simulated"))
        json_object_set_new(record, "simulated", json_true());
    if (summary)
        json_object_set(products, of->kind->name, summary);
    else
        json_object_set_new(absent, of->kind->name, json_from_text(of->absence));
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
    if (in_full)
        tell(&j->messages, IONTURB_MESSAGE_RESULT, "  Results: %s (open report.html)", day_folder);
    messenger_let_go(&j->messages);
}
