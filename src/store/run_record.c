#include "store/run_record.h"

#include <string.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "input/day_reader.h"
#include "missions/catalogue.h"
#include "store/inventory.h"

json_t *read_run_record(const char *day_folder, failure *why) {
    path name = path_join(day_folder, RECORD_NAME);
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

json_t *product_in_record(const json_t *record, const product *kind) {
    return json_object_get(json_object_get(record, "products"), kind->name);
}

const json_t *settings_in_record(const json_t *record, const product *kind) {
    const json_t *own = json_object_get(product_in_record(record, kind), "settings");
    return own ? own : json_object_get(record, "settings");
}

const char *version_in_record(const json_t *record, const product *kind) {
    const char *own = json_text_at(product_in_record(record, kind), "program_version");
    return *own ? own : json_text_at(record, "program_version");
}

static checksum_text checksum_of_record(const json_t *record) {
    SCOPED(buffer) text = {0};
    JSON *rest = json_copy((json_t *)record);
    json_object_del(rest, "checksum");
    json_print(rest, false, &text);
    return format_checksum(checksum_crc32(buffer_bytes(&text)));
}

bool seal_record(json_t *record, failure *why) {
    return !json_object_set_new(record, "checksum", json_string(checksum_of_record(record).text)) ||
           FAIL_MEMORY(why);
}

bool record_is_sealed(const json_t *record) {
    return record && text_same(json_text_at(record, "checksum"), checksum_of_record(record).text);
}

json_t *inputs_in_record(const json_t *record, const product *kind) {
    json_t *all = json_object_get(record, "inputs"), *chosen = json_array();
    for (size_t i = 0; i < json_array_size(all); i++)
        if (text_same(json_text_at(json_array_get(all, i), "product"), kind->name))
            json_array_append(chosen, json_array_get(all, i));
    return chosen;
}

static const satellite *satellite_in_record(const json_t *record) {
    failure ignored;
    return satellite_of_name(json_text_at(record, "satellite"), &ignored);
}

bool day_in_record(const json_t *record, satellite_day *id) {
    int last = 0;
    id->satellite = satellite_in_record(record);
    return parse_period(json_text_at(record, "day"), &id->day, &last) && id->satellite;
}

/* TEC from a receiver's files has the name of the mission's own product, but one kind of TEC. */
const product *kind_in_record(const json_t *record, const satellite *s, const char *name) {
    const json_t *entry = json_object_get(json_object_get(record, "products"), name);
    const product *listed = find_product(s, name);
    if (listed && listed->only_tec)
        return listed;
    for (const day_reader *const *r = DAY_READERS; *r; r++) {
        const product *p = (*r)->product;
        if (text_same(p->name, name) && p->only_tec &&
            text_same(p->only_tec->name, json_text_at(entry, "only_tec")))
            return p;
    }
    return listed;
}

bool products_in_record(const json_t *record, product_list *products, failure *why) {
    static const char *const PARTS[] = {"products", "absent"};
    const satellite *s = satellite_in_record(record);
    for (size_t i = 0; s && i < COUNT_OF(PARTS); i++) {
        const char *name = NULL;
        json_t *entry = NULL;
        json_object_foreach (json_object_get(record, PARTS[i]), name, entry) {
            const product *kind = kind_in_record(record, s, name);
            if (kind && !product_list_add(products, kind, why))
                return false;
        }
    }
    return true;
}

const char *absence_in_record(const json_t *record, const product *kind) {
    return json_text_at(json_object_get(record, "absent"), kind->name);
}

void describe_product(const json_t *record, const product *kind, const json_t *summary,
                      buffer *out) {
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
    buffer_add_text(out, kind->name);
    if (versions.size && !text_same(buffer_text(&versions), "n/a"))
        buffer_printf(out, " version %s", buffer_text(&versions));
    buffer_add_text(out, ", window");
    const json_t *steps = json_object_get(summary, "steps");
    for (size_t i = 0; i < MIN(json_array_size(steps), 2); i++)
        buffer_printf(out, "%s %g s", i ? " and" : "",
                      json_number_at(json_array_get(steps, i), "window_s"));
    if (*json_text_at(settings_in_record(record, kind), "compat"))
        buffer_add_text(out, ", TITIPy mode");
}
