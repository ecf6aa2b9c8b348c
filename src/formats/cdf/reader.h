/* Reads CDF versions 2 and 3 from memory. Opening reads only the descriptions; a variable is
 * inflated when it is asked for. An open file may be read from several threads at once.
 * Messages leave the file's name to the caller. */
#pragma once

#include "base/file_input.h"
#include "base/memory.h"
#include "formats/cdf/format.h"

typedef struct {
    char name[CDF_NAME_SIZE + 1];
    const cdf_type_info *type;
    bool is_z, varies;
    int64_t number;
    size_t elements; /* in one value: the length of a string, else 1 */
    size_t dimension_count, dimensions[CDF_MOST_DIMENSIONS]; /* only those that vary */
    size_t values_per_record, record_size, record_count;
    cdf_sparseness sparseness;
    const uint8_t *pad;               /* in the file's byte order, or NULL */
    int64_t index_at, compression_at; /* offsets in the file; 0 for none */
} cdf_variable;

typedef struct {
    const char *name; /* not NUL-terminated: see name_length */
    int name_length;
    bool global, of_z;
    int64_t number; /* of the global entry, or of the variable */
    const cdf_type_info *type;
    bytes value; /* in the file's byte order */
} cdf_entry;

typedef struct {
    bytes content;
    const mapped_file *lazy; /* to fetch the parts of `content` from; or NULL */
    uint8_t *inflated;       /* holds `content` if the whole file was compressed */
    size_t stored_size;
    size_t offset_size, name_size;
    int version, release, increment;
    bool big_endian, row_major;
    LIST(cdf_variable) variables;
    LIST(cdf_entry) entries;
} cdf_file;

bool looks_like_cdf(bytes start);
/* `content` must outlive the file. Free the file whether this succeeds or not. */
CHECKED bool cdf_open(cdf_file *file, bytes content, failure *why);
/* The same, fetching only the parts that it needs. */
CHECKED bool cdf_open_lazily(cdf_file *file, const mapped_file *lazy, failure *why);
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
