/* What is known of a CDF once it is open. */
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
    const loaded_file *lazy; /* to fetch the parts of `content` from; or NULL */
    uint8_t *inflated;       /* holds `content` if the whole file was compressed */
    size_t stored_size;
    size_t offset_size, name_size;
    int version, release, increment;
    bool big_endian, row_major;
    LIST(cdf_variable) variables;
    LIST(cdf_entry) entries;
} cdf_file;
