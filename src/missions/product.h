/* A product is one kind of a mission's data, described by a row. Code asks for its shape. */
#pragma once

#include "base/buffer.h"
#include "missions/flags.h"
#include "table/table.h"

typedef enum {
    NEED_NEVER,
    NEED_IN_ORIGINALS, /* in an export, people choose what they save */
    NEED_ALWAYS
} variable_need;

/* One of a file's variables, and the column that it becomes. */
typedef struct {
    const char *name;
    const column *into;
    variable_need need;
    bool telling; /* it marks a file as this baseline */
    /* Of a flag: */
    flag_codes good;
    column_array rejects;
} variable;

/* One layout of a product's files. */
typedef struct {
    const char *time_name;
    const variable *variables; /* up to one without a name */
} baseline;

struct records;
/* For a product with a file format of its own. `read` fills in the count, times and columns. */
typedef struct {
    bool (*recognises)(bytes content);
    bool (*read)(bytes content, struct records *out, failure *why);
} product_reader;

/* Where ESA's server keeps a product. '?' stands for the satellite's code, and '*' for the tree of
 * baselines. */
typedef struct {
    const char *file_type; /* the ten characters of its file names */
    const char *folder, *fast_folder;
    int delay_days;
} esa_product;

typedef struct product {
    const char *name;  /* in folders, file names and records; a day has one product of each name */
    const char *title; /* "Langmuir probes" */
    table_shape shape;
    bool usual; /* it is downloaded by date, and a day without it says so */

    column_array columns;        /* written after EPOCH_COLUMNS */
    column_array quantities;     /* binned and drawn */
    const column *only_tec;      /* of links with but one kind of TEC; else NULL */
    double min_elevation_deg;    /* the default of --min-elevation; 0: none */
    const char *quantity_suffix; /* where another product of the day has the same; else NULL */

    int64_t native_steps_us[3]; /* the usual one first, ended by 0 */
    int64_t slow_step_us;       /* a native step at which the window is ten times as wide; or 0 */
    int64_t time_grain_us;      /* times are rounded to this; 0 leaves them */

    const baseline *baselines;    /* up to one without variables */
    const product_reader *reader; /* NULL: named variables in a common format */
    esa_product esa;              /* zeroed if it is not on that server */
} product;

typedef LIST(const product *) product_list;
static inline void product_list_free(product_list *list) { release_at(&list->items); }

bool same_product_name(const product *a, const product *b);
/* NULL if the baseline has none for that column. */
const variable *variable_for(const baseline *b, const column *c);
/* In any baseline. */
bool product_measures(const product *p, const column *c);
bool product_reads_variable(const product *p, const char *name);
