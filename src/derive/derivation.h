/* A derivation is a row that says which columns it needs and which it gives. */
#pragma once

#include "derive/day_field.h"
#include "derive/method.h"

typedef struct derivation derivation;

typedef struct {
    const derivation *row;
    const method *method;
    team *workers;
    day_field *field;
} derive_context;

struct derivation {
    const char *stage; /* for --timings */
    column_array needs, gives;
    /* What it needs is stored, as NaN if the inputs lack it. Of what it gives, only the columns
     * that are wanted are stored, unset; table_values is NULL for the others. */
    bool (*compute)(const derive_context *with, table *t, failure *why);
    const void *detail; /* for a function that serves several rows */
    const char *group;  /* --with GROUP writes what it gives; or NULL */
    /* Set for a step that prepares the table. Where it is due, it runs before all that is wanted.
     */
    bool (*is_due)(const method *m, const product *p);
    bool needs_field; /* the day's magnetic model */
};
