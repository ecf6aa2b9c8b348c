/* Files that hold files: ZIP, tar, tar.gz, and gzip and .Z, which hold one. Members are unpacked
 * into memory, so their names never become paths. A member may be a container in its turn. One
 * thread at a time may use a container. Messages leave the file's name to the caller. */
#pragma once

#include "formats/archive.h"
#include "formats/tar.h"

enum { MOST_MEMBERS = 200000 };

typedef enum {
    CONTAINER_NONE,
    CONTAINER_ZIP,
    CONTAINER_TAR,
    CONTAINER_GZIP,
    CONTAINER_LZW
} container_kind;

typedef struct {
    container_kind kind;
    packed_bytes content;
    archive zip;
    tar_file tar;
    char only_name[256]; /* where it holds one file */
} container;

typedef struct {
    const char *name; /* without its folders, until the next call; NULL past the last member */
    bool has_crc32;
    uint32_t crc32;
} container_member;

bool looks_like_container(bytes start);
/* "a bzip2 file" for a container that we cannot open; else NULL. */
const char *foreign_container_title(bytes start);

/* Free it whether this succeeds or not. */
CHECKED bool container_open(container *c, packed_bytes content, const char *name, failure *why);
void container_free(container *c);

static inline bool container_holds_one(const container *c) {
    return c->kind == CONTAINER_GZIP || c->kind == CONTAINER_LZW;
}

/* Going through the members in order inflates nothing twice. */
CHECKED bool container_describe(container *c, size_t index, container_member *member, failure *why);
/* Appends the member, within the limits of base/inflate.h. */
CHECKED bool container_extract(container *c, size_t index, buffer *content, failure *why);
