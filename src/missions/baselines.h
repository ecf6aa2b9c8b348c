/* What each baseline of ESA's products calls its variables, and which flags mean good data. */
#pragma once

#include "missions/names.h"

typedef enum {
    FIELD_LATITUDE,
    FIELD_LONGITUDE,
    FIELD_RADIUS,
    FIELD_NE,
    FIELD_TE,
    FIELD_FLAG_LP, /* the three flags are in the order of flag_kind */
    FIELD_FLAG_NE,
    FIELD_FLAG_TE,
    FIELD_GPS_POSITION,
    FIELD_LEO_POSITION,
    FIELD_ABS_STEC, /* the three kinds of TEC are in the order of tec_kind */
    FIELD_ABS_VTEC,
    FIELD_REL_STEC,
    FIELD_REL_STEC_RMS,
    FIELD_ELEVATION,
    FIELD_PRN,
    /* Not variables of their own: */
    FIELD_NE_RAW,
    FIELD_TE_RAW,
    FIELD_SATELLITE, /* the letter, where a file has one for each record */
    FIELD_COUNT
} field;

typedef uint32_t field_set;
#define FIELD_BIT(f) ((field_set)1 << (f))

static inline size_t field_width(field f) {
    return f == FIELD_GPS_POSITION || f == FIELD_LEO_POSITION ? 3 : 1;
}

typedef enum { FLAG_LP, FLAG_NE, FLAG_TE, FLAG_COUNT } flag_kind;

/* Codes 0 to 63, a bit each. */
typedef uint64_t flag_codes;
#define ANY_FLAG UINT64_MAX
#define FLAG_CODE(code) ((flag_codes)1 << (code))
extern const flag_codes PAPER_FLAGS[FLAG_COUNT];

typedef struct {
    product kind;
    const char *variable[FIELD_COUNT];
    field_set telling;           /* any of these marks a file as this baseline */
    field_set needed;            /* in ESA's own files */
    field_set needed_in_exports; /* people choose what they save from VirES */
    const flag_codes *good;      /* by flag_kind */
} baseline;

typedef bool variable_test(const void *file, const char *name);

/* NULL for any other product. `label` is the file's name or title, or "". */
const baseline *recognise_baseline(variable_test *has, const void *file, const char *label);
CHECKED bool check_variables(const baseline *b, bool is_export, variable_test *has,
                             const void *file, failure *why);
/* Any of the variables that we read, in any baseline of that product. */
bool is_wanted_variable(product kind, const char *name);
