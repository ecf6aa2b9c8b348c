/* Compression, and the limits that keep a small hostile file from taking all memory. */
#pragma once

#include "base/buffer.h"

/* Refuses more than 64 MiB from under a hundredth of that on disk. */
CHECKED bool check_inflation(uint64_t inflated_size, uint64_t stored_size, failure *why);
/* For what is held in memory at once: also refuses more than 1 GiB. */
CHECKED bool check_inflated_size(uint64_t inflated_size, uint64_t stored_size, failure *why);

typedef enum { STREAM_RAW, STREAM_GZIP, STREAM_ZLIB } stream_kind;

/* The stream must give exactly `size` bytes. Raw or gzip. */
CHECKED bool inflate_exactly(stream_kind kind, bytes packed, void *out, size_t size, failure *why);
/* Appends to `packed`. Gzip or zlib. */
CHECKED bool deflate_into(stream_kind kind, int level, bytes data, buffer *packed, failure *why);
uint32_t checksum_crc32(bytes data);
uint32_t continue_crc32(uint32_t so_far, bytes data);
