/* A gzip file read in pieces, since what it holds may be larger than memory. Reading forwards
 * inflates each byte once; going back starts from a checkpoint, not from the beginning. */
#pragma once

#include "formats/packed.h"

typedef struct gzip_stream gzip_stream;

bool looks_like_gzip(bytes start);
CHECKED gzip_stream *gzip_open(packed_bytes packed, failure *why);
void gzip_close(gzip_stream *stream);

/* Up to `size` bytes from that offset of the inflated data; fewer only at its end, where the CRC
 * is checked. Refuses to inflate beyond the ratio of base/inflate.h. */
CHECKED bool gzip_read(gzip_stream *stream, uint64_t offset, void *out, size_t size,
                       size_t *received, failure *why);

/* Appends all of it, within the limits of base/inflate.h. */
CHECKED bool gunzip(packed_bytes packed, buffer *content, failure *why);
