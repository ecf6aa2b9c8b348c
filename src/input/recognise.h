/* Tells a product and its baseline from the names of a file's variables. */
#pragma once

#include "missions/raw_records.h"

typedef bool variable_test(const void *file, const char *name);

/* Sets the records' product and baseline; false for any other product. `title` is the file's name
 * or title, or "". */
bool recognise_product(variable_test *has, const void *file, const char *title, records *r);
CHECKED bool check_variables(const records *r, bool is_export, variable_test *has, const void *file,
                             failure *why);
