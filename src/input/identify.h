/* What a file is: its products, its satellite and its version. Messages leave the file's name to
 * the caller. */
#pragma once

#include "input/recognise.h"
#include "missions/names.h"

typedef struct {
    const char *name;           /* without folders */
    const char *container_name; /* of the file on disk, where that is another; else NULL */
    const variable_choices *vars;
    const satellite *fallback; /* for a file that does not tell its own; or NULL */
    team *workers;
} file_context;

enum { MOST_PRODUCTS_IN_A_FILE = 2 /* a track, and links */ };

typedef struct {
    dataset data;
    product_name name; /* from its name or attributes; else only `fast` is set */
    bool is_original;  /* a CDF under ESA's name, not a user's selection */
    bool simulated;
    size_t product_count;
    recognition product[MOST_PRODUCTS_IN_A_FILE];
    const satellite *satellite; /* NULL if nothing tells it, or if each record does */
    const satellite *in_attributes;
    variable_values spacecraft; /* satellite_number() or NaN; without numbers if it has none */
    notices notes;
} identified_file;

/* A file of another product is no failure: it has none. Free it whether this succeeds or not. */
CHECKED bool identify_file(const loaded_file *file, const file_context *context,
                           identified_file *out, failure *why);
void identified_file_free(identified_file *f);

/* Fails, with advice, unless its satellite is known. */
CHECKED bool check_satellite_is_told(const identified_file *f, failure *why);
/* A mission's product is only that mission's: another satellite's file in its layout is a plain
 * table. */
const product *product_for_satellite(const product *recognised, const satellite *s);
