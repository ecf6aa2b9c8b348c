/* Writes a CDF 3 file of zVariables, one variable at a time. Start from {0}. */
#pragma once

#include "base/file.h"
#include "base/memory.h"
#include "formats/cdf/format.h"

typedef struct {
    const char *name; /* must outlive the writer */
    cdf_type type;
    size_t width, records; /* a width of 1 is a scalar */
    uint64_t index_at, compression_at;
} written_variable;

typedef struct {
    const char *name; /* must outlive the writer */
    int variable;     /* -1 for a global attribute */
    cdf_type type;
    size_t value_at, size; /* in `values` */
} written_entry;

typedef struct {
    output out;
    bool big_endian;
    LIST(written_variable) variables;
    LIST(written_entry) entries;
    buffer values;
} cdf_writer;

CHECKED bool cdf_create(cdf_writer *w, const char *name, bool big_endian, failure *why);
/* A variable's values as the file holds them. Any thread may make such a block. `values` is in this
 * machine's byte order, and is left in the file's. */
CHECKED bool cdf_pack_block(bool big_endian, cdf_type type, void *values, size_t count,
                            buffer *block, failure *why);
CHECKED bool cdf_add_block(cdf_writer *w, const char *name, cdf_type type, size_t width,
                           size_t records, bytes block, failure *why);
/* Both steps in one. */
CHECKED bool cdf_add_variable(cdf_writer *w, const char *name, cdf_type type, size_t width,
                              size_t records, void *values, failure *why);
/* An attribute of the variable added last; before any variable, a global one. A global attribute
 * may be given several times. Running out of memory is reported by cdf_finish. */
void cdf_add_text(cdf_writer *w, const char *name, const char *text);
void cdf_add_value(cdf_writer *w, const char *name, cdf_type type, const void *value);
CHECKED bool cdf_finish(cdf_writer *w, failure *why);
void cdf_writer_free(cdf_writer *w);
