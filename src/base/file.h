/* Writes files. A file that we write appears whole or not at all. */
#pragma once

#include "base/file_input.h"
#include "base/path.h"
#include "base/walk.h"

/* A file that is being written under a temporary name. Freeing it uncommitted removes it. */
typedef struct {
    path final, temporary;
    int descriptor;
    bool open;
    uint64_t size;
    uint32_t crc32;
    uint64_t checksummed_size; /* the checksum holds while this equals `size` */
} output;
CHECKED bool output_open(output *out, const char *name, failure *why);
CHECKED bool output_write(output *out, bytes data, failure *why);
/* Writes and empties the buffer. */
CHECKED bool output_drain(output *out, buffer *pending, failure *why);
CHECKED bool output_overwrite_start(output *out, bytes data, failure *why);
CHECKED bool output_sync(output *out, failure *why);
CHECKED bool output_commit(output *out, failure *why);
void output_free(output *out);

CHECKED bool write_file(const char *name, bytes data, failure *why);
CHECKED bool write_buffer(const char *name, const buffer *data, failure *why);
