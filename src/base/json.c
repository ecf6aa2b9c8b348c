#include "base/json.h"

#include <math.h>

#include "base/file.h"
#include "base/text.h"

json_t *json_from_text(const char *text) {
    path copy = path_format("%s", text);
    text_make_printable(copy.text);
    return json_string(copy.text);
}

json_t *json_from_number(double value) { return isfinite(value) ? json_real(value) : json_null(); }

const char *json_text(const json_t *value) {
    const char *text = json_string_value(value);
    return text ? text : "";
}

const char *json_text_at(const json_t *object, const char *key) {
    return json_text(json_object_get(object, key));
}

double json_number_at(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool json_flag_at(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

json_t *json_parse(bytes text, failure *why) {
    json_error_t error;
    json_t *value = json_loadb((const char *)text.data, text.size, 0, &error);
    if (!value)
        failure_set(why, IONTURB_ERROR_INPUT, "not valid JSON (line %d)", error.line);
    return value;
}

json_t *json_read_file(const char *name, failure *why) {
    SCOPED(buffer) text = {0};
    if (!read_text_file(name, &text, why))
        return NULL;
    json_t *value = json_parse(buffer_bytes(&text), why);
    if (!value)
        failure_add_place(why, "%s", name);
    return value;
}

static int add_piece(const char *text, size_t size, void *out) {
    buffer_add(out, text, size);
    return 0;
}

void json_print(const json_t *value, bool indented, buffer *out) {
    size_t flags = JSON_ENCODE_ANY | JSON_REAL_PRECISION(15) | JSON_INDENT(indented ? 2 : 0);
    if (json_dump_callback(value, add_piece, out, flags) != 0)
        out->failed = true;
}

bool json_write_file(const char *name, const json_t *value, failure *why) {
    SCOPED(buffer) text = {0};
    json_print(value, true, &text);
    buffer_add_text(&text, "\n");
    return write_buffer(name, &text, why);
}
