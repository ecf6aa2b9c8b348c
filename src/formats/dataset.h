/* A file as named variables, whatever its format: CDF, netCDF, a text table, or a saved HAPI reply.
 * Opening reads only the descriptions; values are read when they are asked for. Messages leave the
 * file's name to the caller. */
#pragma once

#include "formats/dataset_types.h"

/* Looks at no more than the first LOADED_PART bytes. */
bool looks_like_dataset(bytes content);
/* To give a file that holds those bytes: "cdf", "nc", "csv", or "dat" for what is no dataset. */
const char *ending_for(bytes content);
/* `file` may be lazy, and must outlive the dataset. Free it whether this succeeds or not. */
CHECKED bool dataset_open(dataset *d, const loaded_file *file, failure *why);
void dataset_free(dataset *d);

/* The variable of exactly that name, else one that differs only in case or has blanks for
 * underscores, else NULL. */
const dataset_variable *dataset_find(const dataset *d, const char *name);
/* The first global attribute of that name, ignoring case; else "". */
const char *dataset_attribute_text(const dataset *d, const char *name);

void variable_values_free(variable_values *v);

/* Reads them all, in parallel. Free each whether this succeeds or not. */
CHECKED bool dataset_read(const dataset *d, variable_values *wanted, size_t count, team *workers,
                          failure *why);
