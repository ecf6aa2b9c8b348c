/* A CDF as a dataset. */
#include "base/number.h"
#include "base/text.h"
#include "formats/cdf/reader.h"
#include "formats/dataset_format.h"
#include "formats/text/cells.h"

static value_kind kind_of(const cdf_type_info *type) {
    if (type->type == CDF_EPOCH || type->type == CDF_EPOCH16 || type->type == CDF_TT2000)
        return HOLDS_TIMES;
    return type->nature == CDF_TEXT ? HOLDS_TEXT : HOLDS_NUMBERS;
}

static double entry_number(const cdf_file *file, const cdf_entry *entry, size_t index) {
    uint8_t part[8];
    cdf_entry_part(file, entry, index * entry->type->size, part);
    return cdf_number_at(entry->type, part);
}

static void describe(const cdf_file *file, const cdf_entry *entry, const char *name,
                     dataset_variable *v) {
    if (entry->type->nature == CDF_TEXT) {
        char text[256];
        slice_copy((slice){(const char *)entry->value.data, entry->value.size}, text, sizeof text);
        describe_by_text(v, name, text);
        return;
    }
    double numbers[2] = {0};
    size_t count = entry->value.size / entry->type->size;
    for (size_t i = 0; i < MIN(count, COUNT_OF(numbers)); i++)
        numbers[i] = entry_number(file, entry, i);
    describe_by_numbers(v, name, numbers, count);
}

static bool add_global(dataset *d, const cdf_entry *entry, const char *name, failure *why) {
    if (entry->type->nature == CDF_TEXT)
        return dataset_add_attribute(d, name, (const char *)entry->value.data, entry->value.size,
                                     why);
    SCOPED(buffer) text = {0};
    if (entry->value.size)
        buffer_add_exact(&text, entry_number(d->state, entry, 0));
    return dataset_add_attribute(d, name, buffer_text(&text), text.size, why);
}

/* Variables are as a rule listed by number, rVariables first, so this seldom has to search. */
static dataset_variable *owner_of(dataset *d, const cdf_entry *entry) {
    const cdf_file *file = d->state;
    size_t count = file->variables.count;
    for (size_t i = 0; i < count; i++) {
        size_t at = ((size_t)entry->number + i) % count;
        if (cdf_entry_belongs(entry, &file->variables.items[at]))
            return &d->variables.items[at];
    }
    return NULL;
}

static bool add_entry(dataset *d, const cdf_entry *entry, failure *why) {
    char name[CDF_NAME_SIZE + 1];
    slice_copy((slice){entry->name, (size_t)entry->name_length}, name, sizeof name);
    if (entry->global)
        return add_global(d, entry, name, why);
    dataset_variable *owner = owner_of(d, entry);
    if (owner)
        describe(d->state, entry, name, owner);
    return true;
}

static bool open_cdf(dataset *d, bytes content, failure *why) {
    (void)content;
    cdf_file *file = d->state = allocate_zeroed(1, sizeof *file, why);
    if (!file || !cdf_open_lazily(file, d->file, why))
        return false;
    for (size_t i = 0; i < file->variables.count; i++) {
        const cdf_variable *stored = &file->variables.items[i];
        dataset_variable v = new_variable(stored->name, stored->record_count, i);
        v.kind = kind_of(stored->type);
        v.width = stored->values_per_record;
        v.is_float32 = stored->type->nature == CDF_REAL && stored->type->size == sizeof(float);
        if (!LIST_ADD(&d->variables, v, why))
            return false;
    }
    for (size_t i = 0; i < file->entries.count; i++)
        if (!add_entry(d, &file->entries.items[i], why))
            return false;
    return true;
}

static void close_cdf(void *state) {
    cdf_file_free(state);
    release(state);
}

static bool read_texts(const cdf_file *file, const cdf_variable *stored, variable_values *v,
                       failure *why) {
    OWNED uint8_t *texts = cdf_read(file, stored, why);
    if (!texts || !allocate_values(v, why))
        return false;
    for (size_t i = 0; i < stored->record_count * stored->values_per_record; i++)
        if (!store_text(v, i, (const char *)texts + i * stored->elements, stored->elements, why))
            return FAIL_IN(why, "variable %s", stored->name);
    return true;
}

static bool read_cdf_variable(const dataset *d, variable_values *v, failure *why) {
    const cdf_file *file = d->state;
    const cdf_variable *stored = &file->variables.items[v->variable->place];
    if (wants_numbers(v)) {
        v->numbers = cdf_read_numbers(file, stored, why);
        return v->numbers != NULL;
    }
    if (v->variable->kind == HOLDS_TEXT)
        return read_texts(file, stored, v, why);
    if (v->form == READ_LABELS)
        return FAIL_INPUT(why, "variable %s holds times, not names", stored->name);
    v->unix_us = cdf_read_times(file, stored, why);
    return v->unix_us != NULL;
}

const dataset_format CDF_FORMAT = {.title = "CDF",
                                   .ending = "cdf",
                                   .looks_like = looks_like_cdf,
                                   .fetches_its_parts = true,
                                   .open = open_cdf,
                                   .close = close_cdf,
                                   .read_one = read_cdf_variable};
