#include "formats/dataset_format.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "formats/text/cells.h"

enum { MOST_GLOBAL_ATTRIBUTES = 2000, LONGEST_ATTRIBUTE = 4096 };

dataset_variable new_variable(const char *name, size_t count, size_t place) {
    dataset_variable v = {.kind = HOLDS_NUMBERS,
                          .count = count,
                          .width = 1,
                          .fill = NAN,
                          .other_fill = NAN,
                          .valid_min = NAN,
                          .valid_max = NAN,
                          .scale = 1,
                          .place = place};
    text_copy(v.name, sizeof v.name, name);
    return v;
}

static bool is_one_of(const char *attribute, const char *const *names) {
    return text_choice(attribute, names) >= 0;
}
#define IS_ONE_OF(attribute, ...) is_one_of(attribute, (const char *const[]){__VA_ARGS__, NULL})

static void keep_first(char *kept, size_t size, const char *text) {
    if (kept[0])
        return;
    text_copy(kept, size, text);
    text_copy(kept, size, text_trim(kept));
    text_make_printable(kept);
}

void describe_by_text(dataset_variable *v, const char *attribute, const char *text) {
    double number = 0;
    if (IS_ONE_OF(attribute, "units", "unit"))
        keep_first(v->units, sizeof v->units, text);
    else if (IS_ONE_OF(attribute, "CATDESC", "description", "long_name", "standard_name"))
        keep_first(v->description, sizeof v->description, text);
    else if (IS_ONE_OF(attribute, "calendar"))
        keep_first(v->calendar, sizeof v->calendar, text);
    else if (text_to_double(text, &number))
        describe_by_numbers(v, attribute, &number, 1);
}

void describe_by_numbers(dataset_variable *v, const char *attribute, const double *numbers,
                         size_t count) {
    if (count == 0)
        return;
    /* A double attribute of a float variable means the float that is nearest. */
    bool narrow = v->is_float32 && fabs(numbers[0]) < 3e38;
    double stored = narrow ? (double)(float)numbers[0] : numbers[0];
    if (IS_ONE_OF(attribute, "FILLVAL", "fill"))
        v->fill = stored;
    else if (IS_ONE_OF(attribute, "_FillValue"))
        *(isnan(v->fill) ? &v->fill : &v->other_fill) = stored;
    else if (IS_ONE_OF(attribute, "missing_value"))
        v->other_fill = stored;
    else if (IS_ONE_OF(attribute, "VALIDMIN", "valid_min") && count == 1)
        v->valid_min = stored;
    else if (IS_ONE_OF(attribute, "VALIDMAX", "valid_max") && count == 1)
        v->valid_max = stored;
    else if (IS_ONE_OF(attribute, "scale_factor"))
        v->scale = numbers[0];
    else if (IS_ONE_OF(attribute, "add_offset"))
        v->offset = numbers[0];
    else if (IS_ONE_OF(attribute, "valid_range") && count == 2) {
        v->valid_min = numbers[0];
        v->valid_max = numbers[1];
    }
}

bool dataset_add_attribute(dataset *d, const char *name, const char *text, size_t length,
                           failure *why) {
    char shown[LONGEST_ATTRIBUTE];
    if (d->attributes.count >= MOST_GLOBAL_ATTRIBUTES)
        return true;
    slice_copy((slice){text, length}, shown, sizeof shown);
    text_make_printable(shown);
    dataset_attribute added = {text_duplicate(name, why), text_duplicate(text_trim(shown), why)};
    if (added.name && added.text && LIST_ADD(&d->attributes, added, why))
        return true;
    release(added.name);
    release(added.text);
    return false;
}

bool allocate_values(variable_values *v, failure *why) {
    size_t count = v->variable->count * v->variable->width;
    if (v->form == READ_TIMES && !wants_numbers(v)) {
        v->unix_us = allocate(count, sizeof *v->unix_us, why);
        return v->unix_us != NULL;
    }
    v->numbers = allocate(count, sizeof *v->numbers, why);
    return v->numbers != NULL;
}

static bool store_label(variable_values *v, size_t i, slice text, failure *why) {
    value_label found;
    slice_copy(without_python_quotes(text), found.text, sizeof found.text);
    size_t index = i > 0 ? (size_t)v->numbers[i - 1] : 0; /* the likeliest */
    if (index >= v->labels.count || !text_same(v->labels.items[index].text, found.text))
        for (index = 0; index < v->labels.count; index++)
            if (text_same(v->labels.items[index].text, found.text))
                break;
    if (index == MOST_LABELS)
        return FAIL_INPUT(why, "it has more than %d different values", MOST_LABELS);
    v->numbers[i] = (double)index;
    return index < v->labels.count || LIST_ADD(&v->labels, found, why);
}

bool store_text(variable_values *v, size_t i, const char *text, size_t length, failure *why) {
    slice cell = slice_trim((slice){text, strnlen(text, length)});
    return v->form == READ_TIMES ? read_time_cell(cell, &v->unix_us[i], why)
                                 : store_label(v, i, cell, why);
}
