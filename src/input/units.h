/* Brings a variable's values into its column's unit, and blanks those that cannot be right. */
#pragma once

#include "missions/product.h"

/* What to multiply by. False for a label that says nothing, or that does not suit the column. */
CHECKED bool factor_of_units(const column *c, const char *units, double *factor);
/* For messages: "give cm^-3 or m^-3". */
const char *usual_units_of(const column *c);

typedef struct {
    const char *name;
    const column *into;
    const char *key;         /* its column's, in --vars */
    const char *label;       /* the file's unit; it is checked against the size of the values */
    const char *given_units; /* the user's, which are believed; or "" */
    double fill;             /* a documented one that files may not declare; 0 for none */
    bool verbatim;           /* see missions/product.h */
    double *values;
    size_t count; /* of records */
} raw_variable;

/* Fails if most of a position's values cannot be right. */
CHECKED bool tidy_variable(const raw_variable *v, notices *notes, failure *why);
