/* The one place where the reader touches the file's bytes. A cursor never leaves its record:
 * reading past the end gives zeros and sets `overrun`, which record_check reports. */
#pragma once

#include "formats/cdf/file.h"

typedef struct {
    const uint8_t *at, *end;
    size_t offset_size;
    int64_t type, position;
    bool overrun;
} record;

#define FAIL_DAMAGED(why, what) FAIL_INPUT(why, "the CDF is damaged (%s); get it again", what)

enum { ANY_RECORD = 0, FIRST_RECORD_AT = 8 /* after the two magic words */ };
CHECKED bool record_open(const cdf_file *file, int64_t position, int64_t type, record *r,
                         failure *why);
int64_t record_int(record *r);
int64_t record_offset(record *r);
void record_skip_ints(record *r, size_t count);
/* Pass over one field. `name` is the specification's, and is there for the reader alone. */
void record_skip_int(record *r, const char *name);
void record_skip_offset(record *r, const char *name);
/* Empty after an overrun. */
bytes record_take(record *r, uint64_t size);
bytes record_rest(record *r);
CHECKED bool record_check(const record *r, failure *why);

/* Reads the compression record at `position`, and refuses what we cannot inflate. */
CHECKED bool read_compression(const cdf_file *file, int64_t position, cdf_compression *method,
                              failure *why);
CHECKED bool decompress(cdf_compression method, bytes packed, uint8_t *out, size_t size,
                        failure *why);
