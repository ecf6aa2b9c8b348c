/* tar files (POSIX ustar and pax, and GNU's), plain or inside gzip. Only regular files count as
 * members: a link is never followed. */
#pragma once

#include "base/memory.h"
#include "formats/gzip.h"

enum { TAR_BLOCK_SIZE = 512 };

typedef struct {
    char name[256]; /* without its folders */
    uint64_t offset, size;
} tar_member;

typedef struct {
    packed_bytes stored;
    gzip_stream *stream;      /* NULL for a plain file */
    LIST(tar_member) members; /* those found so far */
    uint64_t next_header_at;
    bool listed_all;
} tar_file;

bool looks_like_tar(bytes start);
CHECKED bool tar_open(tar_file *tar, packed_bytes stored, bool in_gzip, failure *why);
void tar_file_free(tar_file *tar);

/* Reads on until that member is listed, or the file ends. */
CHECKED bool tar_list_up_to(tar_file *tar, size_t index, failure *why);
/* Appends a listed member. */
CHECKED bool tar_extract(tar_file *tar, size_t index, buffer *content, failure *why);
