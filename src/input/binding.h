/* Finds a baseline's variables in a dataset, with --vars laid over its names. */
#pragma once

#include "formats/dataset.h"
#include "input/choices.h"

enum { MOST_PARTS = 7, MOST_ROWS_IN_A_BASELINE = 24 };

typedef struct {
    const variable *row;
    const char *name;  /* under which it was looked for */
    const char *units; /* the user's or the row's; else "" */
    size_t part_count; /* 0 unless it is in variables */
    const dataset_variable *parts[MOST_PARTS];
    const char *constant; /* the text of a global attribute; else NULL */
} bound_variable;

static inline bool is_bound(const bound_variable *v) { return v->part_count || v->constant; }

typedef struct {
    const product *product;
    const baseline *from;
    bool verbatim; /* see missions/raw_records.h */
    bound_variable time;
    size_t count;
    bound_variable item[MOST_ROWS_IN_A_BASELINE]; /* one for each row, found or not */
} binding;

/* Finds the parts of one name, as missions/product.h spells it. */
bool bind_name(const dataset *d, const char *name, bool is_vector, bound_variable *out);
void bind_baseline(const dataset *d, const product *p, const baseline *b,
                   const variable_choices *vars, binding *out);
/* NULL unless it is found. */
const bound_variable *bound_to(const binding *b, const column *into);

/* What a file lacks may be in another file of the same times. */
typedef enum {
    LACKS_LAT = 1,
    LACKS_LON = 2,
    LACKS_RADIUS = 4,
    LACKS_MEASUREMENTS = 8,
    LACKS_TRANSMITTER = 16,
    LACKS_FOR_GOOD = 32 /* something that no other file can make up for */
} lack;

/* A set of `lack`, or 0. `why` then says what is lacking, and what to do. */
unsigned find_lacks(const binding *b, const dataset *d, bool is_original, failure *why);
