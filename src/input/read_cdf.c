#include <string.h>

#include "base/text.h"
#include "formats/cdf/reader.h"
#include "input/reader.h"
#include "input/recognise.h"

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
    recognise_product(has_variable, file, label, &out->all);
}

/* One array to read: a variable's, the satellites' codes, or the times. */
typedef struct {
    const char *name;
    const column *into; /* NULL for the times */
    double *values;
} wanted_array;

typedef struct {
    const cdf_file *file;
    records *out;
    LIST(wanted_array) arrays;
} reader;

static void reader_free(reader *r) {
    for (size_t i = 0; i < r->arrays.count; i++)
        release(r->arrays.items[i].values);
    release(r->arrays.items);
}

static bool check_shape(const cdf_variable *v, size_t width, size_t count, failure *why) {
    if (v->values_per_record != width)
        return FAIL_INPUT(why, "variable %s has %zu values a record, not %zu", v->name,
                          v->values_per_record, width);
    return v->record_count == count ||
           FAIL_INPUT(why, "variable %s has %zu records, but Timestamp has %zu", v->name,
                      v->record_count, count);
}

static double *read_codes(const cdf_file *file, const cdf_variable *v, size_t count, failure *why) {
    bool one_for_all = v->record_count == 1;
    if (!check_shape(v, 1, one_for_all ? 1 : count, why))
        return NULL;
    OWNED uint8_t *letters = cdf_read(file, v, why);
    double *values = letters ? allocate(count, sizeof *values, why) : NULL;
    for (size_t i = 0; values && i < count; i++)
        values[i] = letters[one_for_all ? 0 : i * v->record_size];
    return values;
}

static bool read_array(void *context, size_t item, failure *why) {
    const reader *r = context;
    wanted_array *array = &r->arrays.items[item];
    const cdf_variable *v = cdf_find(r->file, array->name);
    if (!array->into) {
        if (!(r->out->time_us = cdf_read_times(r->file, v, why)))
            return false;
        records_round_times(r->out);
        return true;
    }
    if (array->into == &COLUMN_SPACECRAFT)
        return (array->values = read_codes(r->file, v, r->out->count, why));
    if (!check_shape(v, column_width(array->into), r->out->count, why) ||
        !(array->values = cdf_read_numbers(r->file, v, why)))
        return false;
    tidy_values(array->into, array->values, r->out->count);
    return true;
}

static bool want(reader *r, const char *name, const column *into, failure *why) {
    return !cdf_find(r->file, name) || LIST_ADD(&r->arrays, ((wanted_array){name, into}), why);
}

static bool want_variables(reader *r, const read_request *request, bool vectors, failure *why) {
    for (const variable *v = r->out->from->variables; v->name; v++)
        if (v->into->is_vector == vectors && is_requested(request, v->into) &&
            !want(r, v->name, v->into, why))
            return false;
    return true;
}

bool read_cdf(bytes content, const read_request *request, reading *out, failure *why) {
    SCOPED(cdf_file) file = {0};
    *out = (reading){0};
    if (!cdf_open(&file, content, why))
        return false;
    identify(&file, request->file_name, out);
    const baseline *b = out->all.from;
    if (!b)
        return true;
    if (!check_variables(&out->all, out->is_export, has_variable, &file, why))
        return false;
    out->all.count = cdf_find(&file, b->time_name)->record_count;
    if (out->all.count > MOST_RECORDS)
        return FAIL_INPUT(why, "it claims more than the limit of %s records",
                          with_commas(MOST_RECORDS).text);
    SCOPED(reader) r = {&file, &out->all};
    /* Vectors first: they take longest. */
    if (!want_variables(&r, request, true, why) || !want_variables(&r, request, false, why) ||
        !want(&r, b->time_name, NULL, why) || !want(&r, "Spacecraft", &COLUMN_SPACECRAFT, why) ||
        !parallel_for(request->workers, r.arrays.count, read_array, &r, why))
        return false;
    for (size_t i = 0; i < r.arrays.count; i++) {
        wanted_array array = r.arrays.items[i];
        r.arrays.items[i].values = NULL;
        if (array.into && !store_column(&out->all.columns, array.into, array.values, why))
            return false;
    }
    return true;
}
