/* ZIP files. Members are inflated into memory, so their names never become paths. */
#pragma once

#include "base/buffer.h"

typedef struct {
    struct zip *zip;
    size_t member_count;
} archive;

typedef struct {
    const char *name; /* without its folders; lives as long as the archive */
    uint64_t size;
    uint32_t crc32;
} archive_member;

bool looks_like_zip(bytes start);
/* Messages leave the file's name to the caller. */
CHECKED bool archive_open(archive *a, const char *name, failure *why);
/* `content` must outlive the archive. */
CHECKED bool archive_open_bytes(archive *a, bytes content, failure *why);
void archive_free(archive *a);
CHECKED bool archive_describe(archive *a, size_t index, archive_member *member, failure *why);
/* Checks the CRC. */
CHECKED bool archive_extract(archive *a, size_t index, buffer *content, failure *why);
