/* Tells a product and its baseline from the names of a file's variables. */
#pragma once

#include "input/binding.h"
#include "missions/mission.h"

typedef struct {
    const dataset *data;
    const char *title; /* the file's names, and what its attributes call it */
    const variable_choices *vars;
    const satellite *likely; /* as the file or the user has it; or NULL */
} product_clues;

typedef struct {
    binding found;
    bool is_complete;
    bool is_named;        /* the title names the product */
    bool is_unmistakable; /* it is named, or no other mission's files are laid out alike */
} recognition;

/* The likeliest product of that shape; false if there is none. A table that is known only through
 * --vars is one of the products of missions/any.h. */
bool recognise_product(const product_clues *clues, table_shape shape, recognition *out);

/* Why a file is none of our products, and what to do. */
void explain_unrecognised(const dataset *d, const variable_choices *vars, failure *why);
/* Adds the --vars that would read it. False if it seems to hold no measurement. */
bool add_likely_vars(const dataset *d, buffer *out);
