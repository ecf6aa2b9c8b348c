/* A table in brief, as run.json has it: counts, shares kept, strongest intervals, notices. */
#pragma once

#include "derive/method.h"

/* The table stores its product's usual quantities, and their places. */
CHECKED json_t *summarise_table(const table *t, const method *m, failure *why);
