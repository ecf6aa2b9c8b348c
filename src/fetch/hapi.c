#include "fetch/hapi.h"

#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"

enum { DECIMALS_KEPT = 6, DATE_ALONE = sizeof "2015-03-17Z" - 1 };

void hapi_dataset_free(hapi_dataset *d) {
    buffer_free(&d->parameters);
    buffer_free(&d->header);
}

/* True if that changed the time. Rounding could carry it out of the dataset, which is refused. */
static bool cut_to_microseconds(char *text) {
    char *point = strchr(text, '.');
    size_t decimals = point ? strspn(point + 1, "0123456789") : 0;
    if (decimals <= DECIMALS_KEPT)
        return false;
    char *cut = point + 1 + DECIMALS_KEPT, *behind = point + 1 + decimals;
    bool changed = strspn(cut, "0") < decimals - DECIMALS_KEPT;
    memmove(cut, behind, strlen(behind) + 1);
    return changed;
}

/* Null leaves `unix_us` as it is. */
static bool read_date(const json_t *info, const char *key, bool round_up, int64_t *unix_us,
                      failure *why) {
    char text[64];
    if (json_is_null(json_object_get(info, key)))
        return true;
    text_format(text, sizeof text, "%s", json_text_at(info, key));
    if (strlen(text) <= DATE_ALONE)
        text_format(text, sizeof text, "%.10sT00:00", json_text_at(info, key));
    bool was_cut = cut_to_microseconds(text);
    if (!parse_time(text, unix_us, why) || !time_is_valid(*unix_us))
        return FAIL_INPUT(why, "the reply has no usable %s", key);
    *unix_us += round_up && was_cut;
    return true;
}

/* VirES gives null for both while a collection is empty. */
static bool read_span(const json_t *info, hapi_dataset *d, failure *why) {
    d->start_us = 0;
    d->stop_us = json_is_null(json_object_get(info, "startDate")) ? -1 : time_now();
    return read_date(info, "startDate", true, &d->start_us, why) &&
           read_date(info, "stopDate", false, &d->stop_us, why);
}

static void add_heading(buffer *header, const json_t *parameter) {
    enum { LONGEST_VECTOR = 16 };
    const char *name = json_text_at(parameter, "name");
    const json_t *size = json_object_get(parameter, "size");
    json_int_t elements = 1;
    for (size_t i = 0; i < json_array_size(size) && elements <= LONGEST_VECTOR; i++)
        elements *= CLAMP(json_integer_value(json_array_get(size, i)), 1, LONGEST_VECTOR);
    if (elements == 1)
        buffer_printf(header, ",%s", name);
    for (int i = 0; elements > 1 && i < elements; i++)
        buffer_printf(header, ",%s[%d]", name, i);
}

bool parse_hapi_info(const json_t *info, const product *kind, hapi_dataset *d, failure *why) {
    if (!read_span(info, d, why))
        return false;
    const json_t *parameters = json_object_get(info, "parameters");
    buffer_add_text(&d->header, "Timestamp");
    for (size_t i = 1; i < json_array_size(parameters); i++) {
        const json_t *parameter = json_array_get(parameters, i);
        const char *name = json_text_at(parameter, "name");
        if (!product_reads_variable(kind, name))
            continue;
        buffer_printf(&d->parameters, "%s%s", d->parameters.size ? "," : "", name);
        add_heading(&d->header, parameter);
    }
    buffer_add_text(&d->header, "\r\n");
    return buffer_ok(&d->parameters, why) && buffer_ok(&d->header, why) &&
           (d->parameters.size || d->stop_us < d->start_us ||
            FAIL_INPUT(why, "the reply lists none of the variables that we need"));
}
