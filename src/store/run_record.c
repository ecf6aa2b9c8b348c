#include "store/run_record.h"

#include <math.h>
#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "derive/compute.h"
#include "derive/peaks.h"
#include "index/quantile.h"
#include "table/quantities.h"

static json_t *describe_input(const source *s, failure *why) {
    uint32_t crc32 = 0;
    char version[16], checksum[16];
    if (!source_checksum(s, &crc32, why))
        return NULL;
    text_format(version, sizeof version, "%04d", s->name.version);
    text_format(checksum, sizeof checksum, "crc32:%08x", crc32);
    return json_pack("{ss so ss? sb sI ss}", "product", PRODUCT_NAMES[s->name.kind], "name",
                     json_from_text(path_name(s->path)), "version",
                     s->name.version ? version : NULL, "fast", s->name.fast, "size",
                     (json_int_t)file_size(s->path), "checksum", checksum);
}

json_t *start_run_record(const job *j, const day_inputs *in, failure *why) {
    JSON *inputs = json_array();
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        for (size_t i = 0; i < in->sources[kind].count; i++) {
            json_t *input = describe_input(&in->sources[kind].items[i], why);
            if (!input)
                return NULL;
            json_array_append_new(inputs, input);
        }
    json_t *described = describe_method(&j->settings, j->igrf_name);
    describe_outputs(&j->settings, described);
    json_t *record = json_pack("{si ss ss ss ss# sb so sO}", "format_version", DAY_FORMAT_VERSION,
                               "program", "ionturb", "program_version", IONTURB_VERSION, "day",
                               format_day(in->id.day, "-").text, "satellite", &in->id.satellite, 1,
                               "simulated", false, "settings", described, "inputs", inputs);
    if (!record)
        (void)FAIL_MEMORY(why);
    return record;
}

static json_t *describe_peaks(const table *t, const double *index) {
    peak peaks[MOST_PEAKS];
    places at = places_of(t);
    json_t *list = json_array();
    for (size_t i = 0, count = find_peaks(t, index, peaks); i < count; i++) {
        size_t row = peaks[i].row;
        json_t *entry = json_pack(
            "{ss ss ss so so so so so}", "time", format_time(time_of_row(t, row)).text, "start",
            format_time(peaks[i].start_us).text, "end", format_time(peaks[i].end_us).text, "peak",
            json_from_number(index[row]), "lat", json_from_number(at.lat_deg[row]), "lon",
            json_from_number(at.lon_deg[row]), "qd_lat", json_from_number(at.qd_lat_deg[row]),
            "mlt", json_from_number(at.mlt_h[row]));
        if (t->kind == PRODUCT_TEC)
            json_object_set_new(entry, "prn", json_integer((json_int_t)t->values[COLUMN_PRN][row]));
        json_array_append_new(list, entry);
    }
    return list;
}

static double share_present(const double *values, size_t count) {
    size_t missing = 0;
    for (size_t i = 0; i < count; i++)
        missing += isnan(values[i]) ? 1U : 0U;
    return (double)(count - missing) / (double)count;
}

json_t *summarise_table(const table *t, const method *m, failure *why) {
    JSON *steps = json_array(), *kept = json_object(), *indices = json_object(),
         *notes = json_array();
    for (size_t i = 0; i < t->cadences.count; i++) {
        cadence c = t->cadences.items[i];
        json_array_append_new(steps, json_pack("{ss sf sf}", "from",
                                               format_time(MAX(c.from_us, t->epoch_us[0])).text,
                                               "step_s", seconds_of(c.step_us), "window_s",
                                               window_width_s(m, t->kind, c.step_us)));
    }
    for (quantity q = 0; q < QUANTITY_COUNT; q++) {
        if (product_of(q) != t->kind)
            continue;
        double median = NAN;
        size_t present = 0;
        if ((int)q >= INDEX_COUNT)
            json_object_set_new(kept, QUANTITY_NAMES[q],
                                json_real(share_present(values_of(t, q), t->rows)));
        else if (column_quantiles(values_of(t, q), t->rows, &(double){0.5}, 1, &median, &present,
                                  why))
            json_object_set_new(indices, QUANTITY_NAMES[q],
                                json_pack("{sI so so}", "count", (json_int_t)present, "median",
                                          json_from_number(median), "strongest",
                                          describe_peaks(t, values_of(t, q))));
        else
            return NULL;
    }
    for (size_t i = 0; i < t->notes.count; i++)
        json_array_append_new(notes, json_from_text(t->notes.item[i].text));
    json_t *summary =
        json_pack("{sI sb sO sO sO sO}", "records", (json_int_t)t->rows, "simulated", t->simulated,
                  "steps", steps, "shares_kept", kept, "notices", notes, "indices", indices);
    if (!summary)
        (void)FAIL_MEMORY(why);
    if (t->kind == PRODUCT_TEC)
        json_object_set_new(summary, "gps_satellites", json_integer((json_int_t)t->series_count));
    return summary;
}

void add_products(json_t *record, const day_inputs *in, json_t *summaries[PRODUCT_COUNT]) {
    json_t *products = json_object(), *absent = json_object();
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        if (json_flag_at(summaries[kind], "simulated"))
            json_object_set_new(record, "simulated", json_true());
        if (summaries[kind])
            json_object_set_new(products, PRODUCT_NAMES[kind], summaries[kind]);
        else
            json_object_set_new(absent, PRODUCT_NAMES[kind], json_from_text(in->absence[kind]));
        summaries[kind] = NULL;
    }
    json_object_set_new(record, "products", products);
    json_object_set_new(record, "absent", absent);
}

json_t *read_run_record(const char *day_folder, failure *why) {
    path name = path_join(day_folder, "run.json");
    JSON *record = json_read_file(name.text, why);
    satellite_day id;
    if (!record)
        return NULL;
    if (json_number_at(record, "format_version") > DAY_FORMAT_VERSION)
        failure_set(why, IONTURB_ERROR_INPUT, "%s: its format version needs a newer ionturb",
                    name.text);
    else if (!day_in_record(record, &id))
        failure_set(why, IONTURB_ERROR_INPUT, "%s: not the record of an ionturb day", name.text);
    else
        return json_incref(record);
    return NULL;
}

json_t *product_in_record(const json_t *record, product kind) {
    return json_object_get(json_object_get(record, "products"), PRODUCT_NAMES[kind]);
}

const json_t *settings_in_record(const json_t *record, product kind) {
    const json_t *own = json_object_get(product_in_record(record, kind), "settings");
    return own ? own : json_object_get(record, "settings");
}

json_t *inputs_in_record(const json_t *record, product kind) {
    json_t *all = json_object_get(record, "inputs"), *chosen = json_array();
    for (size_t i = 0; i < json_array_size(all); i++)
        if (text_same(json_text_at(json_array_get(all, i), "product"), PRODUCT_NAMES[kind]))
            json_array_append(chosen, json_array_get(all, i));
    return chosen;
}

bool day_in_record(const json_t *record, satellite_day *id) {
    int last = 0;
    id->satellite = *json_text_at(record, "satellite");
    return parse_period(json_text_at(record, "day"), &id->day, &last) &&
           is_satellite(id->satellite);
}

void describe_product(const json_t *record, product kind, const json_t *summary, buffer *out) {
    JSON *inputs = inputs_in_record(record, kind);
    SCOPED(buffer) versions = {0};
    for (size_t i = 0; i < json_array_size(inputs) && versions.size < 20; i++) {
        const json_t *input = json_array_get(inputs, i);
        const char *number = json_text_at(input, "version");
        path version = path_format("%s%.4s", json_flag_at(input, "fast") ? "FAST " : "",
                                   *number ? number : "n/a");
        if (!strstr(buffer_text(&versions), version.text))
            buffer_printf(&versions, "%s%s", versions.size ? ", " : "", version.text);
    }
    buffer_printf(out, "%s version %s, window", PRODUCT_NAMES[kind], buffer_text(&versions));
    const json_t *steps = json_object_get(summary, "steps");
    for (size_t i = 0; i < MIN(json_array_size(steps), 2); i++)
        buffer_printf(out, "%s %g s", i ? " and" : "",
                      json_number_at(json_array_get(steps, i), "window_s"));
    if (*json_text_at(settings_in_record(record, kind), "compat"))
        buffer_add_text(out, ", TITIPy mode");
}

static grouped count_at(const json_t *object, const char *key) {
    return with_commas((uint64_t)json_integer_value(json_object_get(object, key)));
}

static void add_product_line(const json_t *record, product kind, bool in_full, buffer *line) {
    const json_t *summary = product_in_record(record, kind);
    const char *key = NULL, *joint = "; kept";
    json_t *value = NULL;
    if (!summary) {
        buffer_printf(line, "no %s: %s", PRODUCT_NAMES[kind],
                      json_text_at(json_object_get(record, "absent"), PRODUCT_NAMES[kind]));
        return;
    }
    buffer_printf(line, "%s %s records", PRODUCT_NAMES[kind], count_at(summary, "records").text);
    if (kind == PRODUCT_TEC && in_full)
        buffer_printf(line, " of %s GPS satellites", count_at(summary, "gps_satellites").text);
    json_object_foreach (json_object_get(summary, "shares_kept"), key, value) {
        buffer_printf(line, "%s %.1f %% of %s", joint, 100 * json_number_value(value), key);
        joint = ",";
    }
}

void tell_summary(job *j, const json_t *record, const char *day_folder, bool in_full) {
    SCOPED(buffer) line = {0};
    messenger_hold(&j->messages);
    buffer_printf(&line, "Swarm %s, %s%s", json_text_at(record, "satellite"),
                  json_text_at(record, "day"),
                  json_flag_at(record, "simulated") ? " (SIMULATED data)" : "");
    for (product kind = 0; kind < PRODUCT_COUNT; kind++) {
        if (in_full) {
            tell(&j->messages, IONTURB_MESSAGE_RESULT, "%s", buffer_text(&line));
            buffer_clear(&line);
        }
        buffer_add_text(&line, in_full ? "  " : " | ");
        add_product_line(record, kind, in_full, &line);
    }
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "%s", buffer_text(&line));
    for (quantity q = 0; in_full && (int)q < INDEX_COUNT; q++) {
        const json_t *index =
            json_object_get(json_object_get(product_in_record(record, product_of(q)), "indices"),
                            QUANTITY_NAMES[q]);
        if (json_number_at(index, "count") > 0)
            tell(&j->messages, IONTURB_MESSAGE_RESULT, "  %-5s %s values, median %g %s",
                 QUANTITY_NAMES[q], count_at(index, "count").text, json_number_at(index, "median"),
                 COLUMNS[column_of(q, 0)].unit->text);
    }
    if (in_full)
        tell(&j->messages, IONTURB_MESSAGE_RESULT, "  Results: %s (open report.html)", day_folder);
    messenger_let_go(&j->messages);
}
