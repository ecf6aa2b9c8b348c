/* What a format gives to formats/dataset.c, and the helpers that it gets. A new format is one
 * `dataset_format`, listed there. */
#pragma once

#include "formats/dataset_types.h"

struct dataset_format {
    const char *title, *ending;
    bool (*looks_like)(bytes start);
    bool fetches_its_parts; /* of d->file; else all of it is there */
    /* Adds the variables and attributes, and sets d->state. */
    bool (*open)(dataset *d, bytes content, failure *why);
    /* Also called after a failed `open`; never with NULL. */
    void (*close)(void *state);
    /* One of these two is given. Numbers are left as they are stored. `unix_us` or `labels` are
     * filled only where wants_numbers() is false. */
    bool (*read_one)(const dataset *d, variable_values *wanted, failure *why);
    bool (*read_all)(const dataset *d, variable_values *wanted, size_t count, team *workers,
                     failure *why);
};

extern const dataset_format CDF_FORMAT, NETCDF_FORMAT, HAPI_FORMAT, TEXT_TABLE_FORMAT;

static inline bool wants_numbers(const variable_values *v) {
    return v->form == READ_NUMBERS || v->variable->kind == HOLDS_NUMBERS;
}

/* Numbers, one a record, of which nothing more is known. */
dataset_variable new_variable(const char *name, size_t count, size_t place);

/* These know the attributes of the ISTP and CF conventions, and ignore others. */
void describe_by_text(dataset_variable *v, const char *attribute, const char *text);
void describe_by_numbers(dataset_variable *v, const char *attribute, const double *numbers,
                         size_t count);

CHECKED bool dataset_add_attribute(dataset *d, const char *name, const char *text, size_t length,
                                   failure *why);

/* Makes room for a variable's values, in the form that is wanted. */
CHECKED bool allocate_values(variable_values *v, failure *why);
/* Stores value number i, which the file has as text, as a time or as a label. */
CHECKED bool store_text(variable_values *v, size_t i, const char *text, size_t length,
                        failure *why);
