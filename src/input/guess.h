/* Guesses which variable is which, from names, descriptions and units. A guess is only ever shown
 * to the user, who decides. */
#pragma once

#include "formats/dataset.h"
#include "input/choices.h"

/* NULL if nothing looks like that column. */
const dataset_variable *guess_variable(const dataset *d, const column *into);
/* Adds "--vars time=Epoch,lat=glat,...", quoted for a shell where need be. False, and nothing is
 * added, if no measurement was found. `time_name` may be NULL. */
bool add_guessed_vars(const dataset *d, const char *time_name, buffer *out);
