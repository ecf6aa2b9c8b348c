/* The bytes of a container: a file on disk, read piece by piece since it may be huge, or else a
 * member of another container, in memory. Whichever it is must outlive its readers. */
#pragma once

#include <string.h>

#include "base/file_input.h"

typedef struct {
    const input_file *file; /* NULL if it is in memory */
    bytes memory;
} packed_bytes;

static inline uint64_t packed_size(packed_bytes p) { return p.file ? p.file->size : p.memory.size; }

/* Up to `size` bytes; fewer only at the end. */
CHECKED static inline bool packed_read(packed_bytes p, uint64_t offset, void *out, size_t size,
                                       size_t *received, failure *why) {
    *received = offset < packed_size(p) ? (size_t)MIN(size, packed_size(p) - offset) : 0;
    if (p.file)
        return input_file_read(p.file, offset, out, *received, why);
    if (*received)
        memcpy(out, p.memory.data + offset, *received);
    return true;
}
