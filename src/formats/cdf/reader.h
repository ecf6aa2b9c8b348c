/* Reads CDF versions 2 and 3 from memory. Opening reads only the descriptions; a variable is
 * inflated when it is asked for. An open file may be read from several threads at once.
 * Messages leave the file's name to the caller. */
#pragma once

#include "formats/cdf/file.h"

bool looks_like_cdf(bytes start);
/* `content` must outlive the file. Free the file whether this succeeds or not. */
CHECKED bool cdf_open(cdf_file *file, bytes content, failure *why);
/* The same, fetching only the parts that it needs. */
CHECKED bool cdf_open_lazily(cdf_file *file, const loaded_file *lazy, failure *why);
void cdf_file_free(cdf_file *file);

/* NULL if there is none. */
const cdf_variable *cdf_find(const cdf_file *file, const char *name);
/* `variable` is NULL for global attributes. */
bool cdf_entry_belongs(const cdf_entry *entry, const cdf_variable *variable);
bool cdf_entry_is_named(const cdf_entry *entry, const char *name);
const cdf_entry *cdf_find_entry(const cdf_file *file, const cdf_variable *variable,
                                const char *name);
/* The entry's number at that byte, in this machine's order. */
void cdf_entry_part(const cdf_file *file, const cdf_entry *entry, size_t offset, uint8_t part[8]);

/* All records, row-major, in this machine's byte order. Release the result. */
CHECKED uint8_t *cdf_read(const cdf_file *file, const cdf_variable *variable, failure *why);
/* The same as doubles. */
CHECKED double *cdf_read_numbers(const cdf_file *file, const cdf_variable *variable, failure *why);
/* An EPOCH, EPOCH16 or TT2000 variable as Unix microseconds (see base/calendar.h). */
CHECKED int64_t *cdf_read_times(const cdf_file *file, const cdf_variable *variable, failure *why);
