/* What formats/dataset.h and the formats behind it have in common. */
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
    const loaded_file *file;
    void *state; /* the format's own */
    LIST(dataset_variable) variables;
    /* The global ones, as text. A table's titles and comments are all named "comment". */
    LIST(dataset_attribute) attributes;
    bool has_numbered_columns; /* as a text table has */
    bool is_nameless;          /* a table without a header: its columns are named 1, 2, 3... */
    char warning[200];         /* of what is left out; else "" */
} dataset;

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
