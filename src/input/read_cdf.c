#include <string.h>

#include "base/text.h"
#include "formats/cdf/reader.h"
#include "input/reader.h"

static bool has_variable(const void *file, const char *name) { return cdf_find(file, name); }

static void global_text(const cdf_file *file, const char *name, char *text, size_t size) {
    const cdf_entry *entry = cdf_find_entry(file, NULL, name);
    bool is_text = entry && entry->type->nature == CDF_TEXT;
    text_format(text, size, "%.*s", is_text ? (int)MIN(entry->value.size, size) : 0,
                is_text ? (const char *)entry->value.data : "");
}

static void identify(const cdf_file *file, const char *file_name, reading *out) {
    static const char *const NAMING[] = {"ORIGINAL_PRODUCT_NAMES", "File_Name", "TITLE"};
    char label[1024], text[200];
    text_format(label, sizeof label, "%.255s", file_name);
    out->is_export = cdf_find(file, "Spacecraft") || cdf_find_entry(file, NULL, NAMING[0]);
    for (size_t i = 0; i < COUNT_OF(NAMING); i++) {
        global_text(file, NAMING[i], text, sizeof text);
        text_format(label + strlen(label), sizeof label - strlen(label), " %s", text);
        if (!out->satellite)
            out->satellite = satellite_named_in(text);
        product_name name;
        if (!out->is_export && parse_product_name(text, &name))
            out->name = name;
        out->all.simulated |= strcasestr(text, "simulated") != NULL;
    }
    out->all.from = recognise_baseline(has_variable, file, label);
}

typedef struct {
    const cdf_file *file;
    records *out;
    size_t count;
    field wanted[FIELD_COUNT + 1]; /* FIELD_COUNT stands for the times */
} reader;

static bool check_shape(const cdf_variable *v, size_t width, size_t count, failure *why) {
    if (v->values_per_record != width)
        return FAIL_INPUT(why, "variable %s has %zu values a record, not %zu", v->name,
                          v->values_per_record, width);
    return v->record_count == count ||
           FAIL_INPUT(why, "variable %s has %zu records, but Timestamp has %zu", v->name,
                      v->record_count, count);
}

static bool read_satellites(const cdf_file *file, records *out, failure *why) {
    const cdf_variable *v = cdf_find(file, "Spacecraft");
    bool one_for_all = v->record_count == 1;
    if (!check_shape(v, 1, one_for_all ? 1 : out->count, why))
        return false;
    OWNED uint8_t *letters = cdf_read(file, v, why);
    double *values = letters ? allocate(out->count, sizeof *values, why) : NULL;
    for (size_t i = 0; values && i < out->count; i++)
        values[i] = letters[one_for_all ? 0 : i * v->record_size];
    return (out->values[FIELD_SATELLITE] = values);
}

static bool read_times(const cdf_file *file, records *out, failure *why) {
    if (!(out->time_us = cdf_read_times(file, cdf_find(file, "Timestamp"), why)))
        return false;
    for (size_t i = 0; i < out->count; i++)
        if (time_is_valid(out->time_us[i]))
            out->time_us[i] = round_time(out->time_us[i], US_PER_MILLISECOND);
    return true;
}

static bool read_field(void *context, size_t item, failure *why) {
    const reader *r = context;
    field f = r->wanted[item];
    if (f == FIELD_COUNT)
        return read_times(r->file, r->out, why);
    if (f == FIELD_SATELLITE)
        return read_satellites(r->file, r->out, why);
    const cdf_variable *v = cdf_find(r->file, r->out->from->variable[f]);
    if (!check_shape(v, field_width(f), r->out->count, why) ||
        !(r->out->values[f] = cdf_read_numbers(r->file, v, why)))
        return false;
    records_tidy_field(r->out, f);
    return true;
}

bool read_cdf(bytes content, const read_request *request, reading *out, failure *why) {
    SCOPED(cdf_file) file = {0};
    *out = (reading){.name.kind = PRODUCT_OTHER};
    if (!cdf_open(&file, content, why))
        return false;
    identify(&file, request->file_name, out);
    const baseline *b = out->all.from;
    if (!b)
        return true;
    if (!check_variables(b, out->is_export, has_variable, &file, why))
        return false;
    out->all.count = cdf_find(&file, "Timestamp")->record_count;
    if (out->all.count > MOST_RECORDS)
        return FAIL_INPUT(why, "it claims more than the limit of %s records",
                          with_commas(MOST_RECORDS).text);
    reader r = {&file, &out->all, 0, {0}};
    /* Positions first: they take longest. */
    for (size_t width = 3; width > 0; width--)
        for (field f = 0; f < FIELD_COUNT; f++)
            if (field_width(f) == width && (request->fields & FIELD_BIT(f)) && b->variable[f] &&
                cdf_find(&file, b->variable[f]))
                r.wanted[r.count++] = f;
    r.wanted[r.count++] = FIELD_COUNT;
    if (cdf_find(&file, "Spacecraft"))
        r.wanted[r.count++] = FIELD_SATELLITE;
    return parallel_for(request->workers, r.count, read_field, &r, why);
}
