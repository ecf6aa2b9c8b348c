/* A product is one kind of a mission's data, described by a row. Code asks for its shape. */
#pragma once

#include "formats/dataset.h"
#include "missions/flags.h"
#include "table/table.h"

typedef enum {
    NEED_NEVER,
    NEED_IN_ORIGINALS, /* in an export, people choose what they save */
    NEED_ALWAYS
} variable_need;

/* A constant list of texts ends with NULL. */
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* One of a file's variables, and the column that it becomes. In its name, '|' stands between
 * alternatives, '+' between the parts of a vector or a time, and '@' before a global attribute. A
 * number is that column of a text table. "" is a variable that only --vars can name. */
typedef struct {
    const char *name;
    const column *into;
    variable_need need;
    bool telling; /* it marks a file as this baseline */
    /* Of a flag: */
    flag_codes good;
    column_array rejects;
    unsigned bad_bits; /* in place of `good`, for a flag that is a set of bits */

    bool is_common_name; /* it is telling, but other products have it too */
    const char *units;   /* where they are documented; else the file's label, or its size, tells */
    const column *instead_of; /* it is read only if the file lacks that */
    const char *remark;       /* what a flag does in another's stead, for a notice */
} variable;

/* The latitude beside a height is geodetic. */
/* clang-format off */
#define GEODETIC_PLACE(lat, lon, height) \
    {lat, &COLUMN_LAT, NEED_ALWAYS}, \
    {lon, &COLUMN_LON, NEED_ALWAYS}, \
    {"", &COLUMN_RADIUS, NEED_ALWAYS}, \
    {height, &COLUMN_GEODETIC_HEIGHT, .instead_of = &COLUMN_RADIUS, .units = "km"}
/* clang-format on */

/* What files hold, but no table does. */
extern const column COLUMN_GEODETIC_HEIGHT, COLUMN_FLAG_BITS, COLUMN_FLAG_ABSOLUTE;
/* For products without a temperature. */
extern const column *const DENSITY_COLUMNS[], *const FLAGGED_DENSITY_COLUMNS[],
                                                  *const DENSITY_QUANTITIES[];

/* One layout of a product's files. */
typedef struct {
    const char *time_name;
    const variable *variables; /* up to one without a name */
    const char *time_units;    /* of a time that is bare numbers (formats/time_scale.h); or NULL */
    /* Where the variables alone prove nothing: a file must have one of these, or be named as the
     * product's. Else NULL. */
    const char *const *marks;
    double fill; /* one that files may not declare; 0 for none */
    /* Values stay as they are, and only flags judge them: no valid range or sign is checked. */
    bool verbatim;
} baseline;

/* Where ESA's server keeps a product. '?' stands for the satellite's code, and '*' for the tree of
 * baselines. */
typedef struct {
    const char *file_type; /* the ten characters of its file names */
    const char *folder, *fast_folder;
    int delay_days;
    const char *file_class; /* NULL for OPER */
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

    const baseline *baselines; /* up to one without variables */
    esa_product esa;           /* zeroed if it is not on that server */

    bool of_pair;             /* it belongs to the mission's two satellites together */
    const char *const *marks; /* parts of names and titles that tell it; or NULL */
    /* Where ESA's names do not tell the satellite. Either may be NULL. */
    const struct satellite *(*satellite_of)(const dataset *d, const char *title);
    const char *files;    /* for `ionturb missions`, unless ESA's file type says it */
    const char *met_real; /* the real files that it has been run on; NULL for none */
} product;

typedef LIST(const product *) product_list;
static inline void product_list_free(product_list *list) { release_at(&list->items); }

bool same_product_name(const product *a, const product *b);
/* NULL if the baseline has none for that column. */
const variable *variable_for(const baseline *b, const column *c);
/* In any baseline. */
bool product_measures(const product *p, const column *c);
bool product_reads_variable(const product *p, const char *name);
