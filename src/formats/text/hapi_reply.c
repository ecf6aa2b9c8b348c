/* A saved reply of a HAPI server, with its header, as a dataset (HAPI 3.0, section 3.7). The header
 * is JSON, on lines that start with '#' unless the whole reply is JSON. Records in JSON or binary
 * are first spelt as CSV, so that all three are read alike. */
#include <string.h>

#include "base/inflate.h"
#include "base/json.h"
#include "base/text.h"
#include "formats/text/rows.h"

enum { LARGEST_JSON_REPLY = 256 << 20, HAPI_FIRST_ERROR = 1400 };

static bool looks_like_hapi(bytes content) {
    slice start = slice_trim((slice){(const char *)content.data, content.size});
    if (start.length && start.start[0] == '#')
        start = slice_trim((slice){start.start + 1, start.length - 1});
    return start.length && start.start[0] == '{' &&
           memmem(start.start, start.length, "\"HAPI\"", strlen("\"HAPI\""));
}

/* Takes the commented lines off `rest`. */
static json_t *take_header(slice *rest, failure *why) {
    SCOPED(buffer) text = {0};
    while (rest->length && rest->start[0] == '#') {
        slice line = next_row(rest);
        buffer_add(&text, line.start + 1, line.length - 1);
    }
    json_t *header = buffer_ok(&text, why) ? json_parse(buffer_bytes(&text), why) : NULL;
    if (!header)
        failure_add_place(why, "its HAPI header");
    return header;
}

/* 0 if it makes no sense. */
static size_t width_of(const json_t *parameter) {
    const json_t *sizes = json_object_get(parameter, "size");
    size_t width = 1;
    for (size_t i = 0; i < json_array_size(sizes); i++) {
        json_int_t size = json_integer_value(json_array_get(sizes, i));
        if (size < 1 || size > MOST_CELLS || width > MOST_CELLS)
            return 0;
        width *= (size_t)size;
    }
    return width;
}

static value_kind kind_of(const json_t *parameter) {
    const char *type = json_text_at(parameter, "type");
    if (text_same(type, "isotime"))
        return HOLDS_TIMES;
    return text_same(type, "string") ? HOLDS_TEXT : HOLDS_NUMBERS;
}

static bool add_parameters(dataset *d, const json_t *header, failure *why) {
    static const char *const DESCRIBING[] = {"units", "description", "fill"};
    const json_t *parameters = json_object_get(header, "parameters");
    const json_t *status = json_object_get(header, "status");
    text_table *t = d->state;
    if (json_number_at(status, "code") >= HAPI_FIRST_ERROR || !json_array_size(parameters))
        return FAIL_INPUT(why, "the HAPI reply holds no data: %s", json_text_at(status, "message"));
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        const json_t *parameter = json_array_get(parameters, i);
        dataset_variable v = new_variable(json_text_at(parameter, "name"), 0, t->named_columns);
        v.kind = kind_of(parameter);
        v.width = width_of(parameter);
        t->named_columns += v.width;
        if (v.width == 0 || t->named_columns > MOST_CELLS)
            return FAIL_INPUT(why, "its parameters are empty, or over the limit of %d columns",
                              MOST_CELLS);
        for (size_t k = 0; k < COUNT_OF(DESCRIBING); k++)
            describe_by_text(&v, DESCRIBING[k], json_text_at(parameter, DESCRIBING[k]));
        if (!LIST_ADD(&d->variables, v, why))
            return false;
    }
    return true;
}

static bool add_attributes(dataset *d, json_t *header, failure *why) {
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (header, name, value)
        if (json_is_string(value) &&
            !dataset_add_attribute(d, name, json_text(value), strlen(json_text(value)), why))
            return false;
    return true;
}

static void spell_text(buffer *csv, const char *text, size_t most) {
    buffer_add_text(csv, "\"");
    for (size_t i = 0; i < most && text[i]; i++)
        buffer_add(csv, strchr("\"\r\n", text[i]) ? " " : &text[i], 1);
    buffer_add_text(csv, "\",");
}

/* NOLINTNEXTLINE(misc-no-recursion): Jansson limits the depth of arrays */
static void spell_json(buffer *csv, const json_t *value) {
    if (json_is_array(value))
        for (size_t i = 0; i < json_array_size(value); i++)
            spell_json(csv, json_array_get(value, i));
    else if (json_is_number(value))
        buffer_printf(csv, "%.17g,", json_number_value(value));
    else
        spell_text(csv, json_text(value), SIZE_MAX);
}

static bool spell_json_records(const json_t *reply, buffer *csv, failure *why) {
    const json_t *records = json_object_get(reply, "data");
    if (!json_is_array(records))
        return FAIL_INPUT(why, "the HAPI reply describes a data set, but holds none of its data");
    for (size_t i = 0; i < json_array_size(records); i++) {
        spell_json(csv, json_array_get(records, i));
        buffer_add_text(csv, "\n");
    }
    return true;
}

static uint64_t little_endian_at(const char *at, size_t size) {
    uint64_t bits = 0;
    for (size_t i = size; i-- > 0;)
        bits = bits << 8 | (uint8_t)at[i];
    return bits;
}

/* Doubles have 8 bytes, integers 4, and texts their parameter's length. */
static bool spell_binary_value(const json_t *parameter, slice *rest, buffer *csv) {
    bool is_text = kind_of(parameter) != HOLDS_NUMBERS;
    bool is_integer = text_same(json_text_at(parameter, "type"), "integer");
    json_int_t size = is_integer ? sizeof(int32_t) : sizeof(double);
    if (is_text)
        size = json_integer_value(json_object_get(parameter, "length"));
    if (size < 1 || (uint64_t)size > rest->length)
        return false;
    if (is_text) {
        spell_text(csv, rest->start, (size_t)size);
    } else {
        uint64_t bits = little_endian_at(rest->start, (size_t)size);
        double number = 0;
        memcpy(&number, &bits, sizeof number);
        buffer_printf(csv, "%.17g,", is_integer ? (double)(int32_t)bits : number);
    }
    *rest = (slice){rest->start + size, rest->length - (size_t)size};
    return true;
}

static bool spell_binary_records(const dataset *d, const json_t *header, slice rest, buffer *csv,
                                 failure *why) {
    const json_t *parameters = json_object_get(header, "parameters");
    while (rest.length) {
        for (size_t p = 0; p < d->variables.count; p++)
            for (size_t i = 0; i < d->variables.items[p].width; i++)
                if (!spell_binary_value(json_array_get(parameters, p), &rest, csv))
                    return FAIL_INPUT(why, "the HAPI reply is cut short; get it again");
        buffer_add_text(csv, "\n");
        if (!check_inflated_size(csv->size, csv->size, why))
            return false;
    }
    return true;
}

/* Replies that were joined end to end must all have the first one's columns. */
static bool check_later_headers(const json_t *first, slice rest, failure *why) {
    for (const char *at; (at = memmem(rest.start, rest.length, "\n#{", 3));) {
        rest = (slice){at + 1, (size_t)(slice_end(rest) - at - 1)};
        JSON *later = take_header(&rest, why);
        if (!later)
            return false;
        if (!json_equal(json_object_get(first, "parameters"), json_object_get(later, "parameters")))
            return FAIL_INPUT(why, "a second header with other columns; split the file");
    }
    return true;
}

/* Leaves `body` in the reply, or makes it of the reply's records. */
static bool find_records(dataset *d, const json_t *header, bool all_json, slice body,
                         failure *why) {
    text_table *t = d->state;
    if (!all_json && !text_same(json_text_at(header, "format"), "binary")) {
        t->layout.body = body.start;
        return check_later_headers(header, body, why);
    }
    if (all_json ? !spell_json_records(header, &t->decoded, why)
                 : !spell_binary_records(d, header, body, &t->decoded, why))
        return false;
    t->text = (slice){buffer_text(&t->decoded), t->decoded.size};
    t->layout.body = t->text.start;
    return buffer_ok(&t->decoded, why);
}

static bool open_hapi(dataset *d, bytes content, failure *why) {
    text_table *t = d->state = allocate_zeroed(1, sizeof *t, why);
    if (!t)
        return false;
    slice rest = t->text = (slice){(const char *)content.data, content.size};
    bool all_json = rest.start[0] != '#';
    if (all_json && content.size > LARGEST_JSON_REPLY)
        return FAIL_INPUT(why, "it is over the limit of 256 MiB for JSON; ask for format=csv");
    JSON *header = all_json ? json_parse(content, why) : take_header(&rest, why);
    if (!header || !add_parameters(d, header, why) || !add_attributes(d, header, why))
        return false;
    t->layout = (table_layout){.form.separator = ',', .columns = t->named_columns};
    t->vectors_are_spread = true;
    if (!find_records(d, header, all_json, rest, why) || !text_table_list_rows(t, d, why))
        return false;
    for (size_t i = 0; i < d->variables.count; i++)
        d->variables.items[i].count = t->rows.count;
    return true;
}

const dataset_format HAPI_FORMAT = {.title = "HAPI reply",
                                    .ending = "csv",
                                    .looks_like = looks_like_hapi,
                                    .open = open_hapi,
                                    .close = text_table_close,
                                    .read_all = text_table_read};
