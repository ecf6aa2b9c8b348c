/* A file as named variables, whatever its format: CDF, netCDF, a text table, or a saved HAPI reply.
 * Opening reads only the descriptions; values are read when they are asked for. Messages leave the
 * file's name to the caller. */
#pragma once

#include "base/file_input.h"
#include "base/memory.h"
#include "base/parallel.h"

enum { VARIABLE_NAME_SIZE = 257, MOST_RECORDS = 20000000, MOST_LABELS = 256, LABEL_SIZE = 32 };

typedef enum { HOLDS_NUMBERS, HOLDS_TIMES, HOLDS_TEXT } value_kind;

typedef struct {
    char name[VARIABLE_NAME_SIZE];
    char units[96], description[128], calendar[24]; /* "" where the file does not say */
    value_kind kind;     /* of a text table's column: as its first values suggest */
    size_t count, width; /* records, and values in each */
    bool is_float32;
    /* In stored numbers, before scale and offset. NaN where the file does not say. */
    double fill, other_fill, valid_min, valid_max;
    double scale, offset;
    size_t place; /* for its format to find it by */
} dataset_variable;

typedef struct {
    char *name, *text;
} dataset_attribute;

typedef struct dataset_format dataset_format;

typedef struct {
    const dataset_format *format;
    const mapped_file *file;
    void *state; /* the format's own */
    LIST(dataset_variable) variables;
    /* The global ones, as text. A table's titles and comments are all named "comment". */
    LIST(dataset_attribute) attributes;
    bool has_numbered_columns; /* as a text table has */
    bool is_nameless;          /* a table without a header: its columns are named 1, 2, 3... */
    char warning[200];         /* of what is left out; else "" */
} dataset;

/* Looks at no more than the first MAPPED_PART bytes. */
bool looks_like_dataset(bytes content);
/* `file` may be lazy, and must outlive the dataset. Free it whether this succeeds or not. */
CHECKED bool dataset_open(dataset *d, const mapped_file *file, failure *why);
void dataset_free(dataset *d);

/* The variable of exactly that name, else one that differs only in case, else NULL. */
const dataset_variable *dataset_find(const dataset *d, const char *name);
/* The first global attribute of that name, ignoring case; else "". */
const char *dataset_attribute_text(const dataset *d, const char *name);

typedef enum {
    READ_NUMBERS,
    READ_TIMES,
    READ_LABELS /* a few texts that repeat, such as satellites' names */
} read_form;

typedef struct {
    char text[LABEL_SIZE];
} value_label;

/* One variable to read. Start from {0} and set the first group. */
typedef struct {
    const dataset_variable *variable;
    read_form form;
    const char *time_units; /* overrides the file's (see formats/time_scale.h); or NULL */
    bool ignore_valid_range;

    double *numbers;  /* count * width, NaN for fill values; or, of labels, indices into `labels` */
    int64_t *unix_us; /* count * width */
    LIST(value_label) labels;
    size_t outside_valid_range; /* how many values became NaN for that reason */
    const char *guessed_scale;  /* what times of no stated unit were taken for; else NULL */
} variable_values;

void variable_values_free(variable_values *v);

/* Reads them all, in parallel. Free each whether this succeeds or not. */
CHECKED bool dataset_read(const dataset *d, variable_values *wanted, size_t count, team *workers,
                          failure *why);
