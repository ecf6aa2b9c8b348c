/* --vars: which of a file's variables is which, in the user's words. */
#pragma once

#include "missions/product.h"

enum { MOST_CHOICES = 20 };

typedef struct {
    const column *into; /* or one of the two stand-ins below */
    char name[256];     /* as in missions/product.h */
    char units[96];     /* "" unless given */
} variable_choice;

typedef struct {
    char text[1024]; /* all of it as it was typed; "" for none */
    size_t count;
    variable_choice item[MOST_CHOICES];
} variable_choices;

/* What "time" and "satellite" are read into. The second holds satellite_number(). */
extern const column COLUMN_INPUT_TIME, COLUMN_SPACECRAFT;

/* Adds "time=Epoch,Ne=dens:m^-3". A key that is given again replaces the earlier one. */
CHECKED bool add_variable_choices(variable_choices *vars, const char *text, failure *why);
/* `vars` may be NULL, here and below. NULL if the user has not chosen. */
const variable_choice *choice_for(const variable_choices *vars, const column *into);
/* The name under which that row is looked for. */
const char *chosen_name(const variable_choices *vars, const variable *row);
/* NULL if --vars cannot name it. */
const char *key_of_column(const column *into);
/* Whether a table of that shape has a use for the column. */
bool shape_takes(table_shape shape, const column *into);
