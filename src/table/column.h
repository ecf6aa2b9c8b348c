/* A column says all about itself. It is a constant object, and its address is its identity. */
#pragma once

#include "base/memory.h"

typedef struct {
    const char *text; /* in headers; NULL for none */
    const char *udunits;
    const char *titipy; /* in TITIPy's headers; NULL for none */
    const char *markup; /* in figures and pages: "cm^{-3}"; NULL for none */
} unit_names;

typedef struct {
    double low, high;
} range;

typedef enum {
    ROLE_OTHER,
    ROLE_CALENDAR, /* spells the time */
    ROLE_FLAG,
    ROLE_MEASURED, /* a day's summary gives the share that is kept */
    ROLE_INDEX     /* and for this its median and strongest intervals */
} column_role;

typedef struct {
    int day;
    size_t count;
    const int64_t *into_day_us;
    double *values; /* the base column, if there is one; a view replaces it */
} view_rows;
typedef void column_view(const view_rows *rows);

typedef struct column column;
struct column {
    const char *name;
    const unit_names *unit;
    int decimals; /* in text, 0 to 6; a column without decimals holds small whole numbers */
    const char *meaning;
    column_role role;
    bool of_epoch;  /* all links share it */
    bool is_vector; /* x, y and z for each row; only views of its parts can be written */
    double largest; /* a size beyond this in an input is a fill value; 0: no limit of its own */

    const column *index_of; /* what an index is worked out from */
    const column *raw_of;   /* it is that column before the flags are applied */

    /* A view is never stored: it is worked out when it is read. Either may be NULL. */
    const column *base;
    column_view *view;
    int part; /* of a base that is a vector */

    /* In figures and statistics. All may be left out. */
    const char *title;       /* with markup; else the name */
    const char *figure_name; /* in file names; else the name */
    bool logarithmic;
    range scale;          /* powers of ten if it is logarithmic; else it is fitted to the data */
    double threshold;     /* of a climatology's share above it */
    int summary_decimals; /* of an index, in pages */
};

static inline size_t column_width(const column *c) { return c->is_vector ? 3 : 1; }
static inline bool column_is_view(const column *c) { return c->base || c->view; }
static inline const char *column_title(const column *c) { return c->title ? c->title : c->name; }

/* A constant list of columns ends with NULL: COLUMNS(&COLUMN_NE, &COLUMN_TE). */
typedef const column *const *column_array;
#define COLUMNS(...) ((const column *const[]){__VA_ARGS__, NULL})
/* NULL counts as empty, here and below. */
bool columns_include(column_array columns, const column *c);
/* NULL if there is none. */
const column *column_named_among(column_array columns, const char *name);

/* A growing list, without repeats. */
typedef LIST(const column *) column_list;
void column_list_free(column_list *list);
bool column_list_has(const column_list *list, const column *c);
CHECKED bool column_list_add(column_list *list, const column *c, failure *why);
CHECKED bool column_list_add_all(column_list *list, column_array columns, failure *why);
CHECKED bool column_list_join(column_list *list, const column_list *more, failure *why);
