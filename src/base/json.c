#include "base/json.h"

#include <math.h>

#include "base/file.h"
#include "base/number.h"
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

static void print_plain(const json_t *value, size_t digits, buffer *out) {
    if (json_dump_callback(value, add_piece, out, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits)))
        out->failed = true;
}

/* Starts a line at that depth. A depth below 0 keeps all on one line. */
static void print_break(int depth, buffer *out) {
    if (depth >= 0)
        buffer_printf(out, "\n%*s", 2 * depth, "");
}

static void print_before_member(size_t index, int depth, buffer *out) {
    if (index)
        buffer_add_text(out, depth < 0 ? ", " : ",");
    print_break(depth, out);
}

/* In Jansson's layout. Jansson itself gives all numbers of a document the same count of digits.
 * NOLINTNEXTLINE(misc-no-recursion): Jansson's parser bounds the depth */
static void print_value(const json_t *value, int depth, buffer *out) {
    int inner = depth < 0 ? depth : depth + 1;
    size_t index = 0;
    const char *key = NULL;
    json_t *member = NULL;
    if (json_object_size(value)) {
        buffer_add_text(out, "{");
        json_object_foreach ((json_t *)value, key, member) {
            JSON *name = json_string_nocheck(key);
            print_before_member(index++, inner, out);
            print_plain(name, 0, out);
            buffer_add_text(out, ": ");
            print_value(member, inner, out);
        }
        print_break(depth, out);
        buffer_add_text(out, "}");
    } else if (json_array_size(value)) {
        buffer_add_text(out, "[");
        json_array_foreach(value, index, member) {
            print_before_member(index, inner, out);
            print_value(member, inner, out);
        }
        print_break(depth, out);
        buffer_add_text(out, "]");
    } else {
        print_plain(value, json_is_real(value) ? (size_t)exact_digits(json_real_value(value)) : 0,
                    out);
    }
}

void json_print(const json_t *value, bool indented, buffer *out) {
    print_value(value, indented ? 0 : -1, out);
}

bool json_write_file(const char *name, const json_t *value, failure *why) {
    SCOPED(buffer) text = {0};
    json_print(value, true, &text);
    buffer_add_text(&text, "\n");
    return write_buffer(name, &text, why);
}
