#include "formats/container.h"

#include <string.h>

#include "base/inflate.h"
#include "base/text.h"
#include "formats/lzw.h"

bool looks_like_container(bytes start) {
    return looks_like_zip(start) || looks_like_gzip(start) || looks_like_tar(start) ||
           looks_like_lzw(start);
}

const char *foreign_container_title(bytes start) {
    static const struct {
        const char *magic, *title;
    } FOREIGN[] = {{"BZh", "a bzip2 file"},
                   {"\xFD\x37zXZ", "an xz file"},
                   {"\x28\xB5\x2F\xFD", "a Zstandard file"},
                   {"7z\xBC\xAF", "a 7-Zip file"},
                   {"Rar!", "a RAR file"}};
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++) {
        size_t length = strlen(FOREIGN[i].magic);
        if (start.size >= length && memcmp(start.data, FOREIGN[i].magic, length) == 0)
            return FOREIGN[i].title;
    }
    return NULL;
}

static bool gzip_holds_tar(packed_bytes content, bool *holds_tar, failure *why) {
    uint8_t block[TAR_BLOCK_SIZE];
    size_t received = 0;
    gzip_stream *stream = gzip_open(content, why);
    bool ok = stream && gzip_read(stream, 0, block, sizeof block, &received, why);
    gzip_close(stream);
    *holds_tar = ok && looks_like_tar((bytes){block, received});
    return ok;
}

static bool open_single(container *c, container_kind kind, const char *name, const char *ending) {
    size_t length = strlen(name) - (text_ends_ignoring_case(name, ending) ? strlen(ending) : 0);
    text_format(c->only_name, sizeof c->only_name, "%.*s", (int)length, name);
    c->kind = kind;
    return true;
}

bool container_open(container *c, packed_bytes content, const char *name, failure *why) {
    uint8_t block[TAR_BLOCK_SIZE];
    bytes start = {block, 0};
    *c = (container){.content = content};
    if (!packed_read(content, 0, block, sizeof block, &start.size, why))
        return false;
    if (looks_like_tar(start)) {
        c->kind = CONTAINER_TAR;
        return tar_open(&c->tar, content, false, why);
    }
    if (looks_like_zip(start)) {
        c->kind = CONTAINER_ZIP;
        return content.file ? archive_open(&c->zip, content.file->name, why)
                            : archive_open_bytes(&c->zip, content.memory, why);
    }
    if (looks_like_lzw(start))
        return open_single(c, CONTAINER_LZW, name, ".Z");
    bool holds_tar = false;
    if (!gzip_holds_tar(content, &holds_tar, why))
        return false;
    if (!holds_tar)
        return open_single(c, CONTAINER_GZIP, name, ".gz");
    c->kind = CONTAINER_TAR;
    return tar_open(&c->tar, content, true, why);
}

void container_free(container *c) {
    archive_free(&c->zip);
    tar_file_free(&c->tar);
    c->kind = CONTAINER_NONE;
}

static bool describe_zip_member(container *c, size_t index, container_member *member,
                                failure *why) {
    archive_member about;
    if (index >= c->zip.member_count)
        return true;
    if (!archive_describe(&c->zip, index, &about, why))
        return false;
    *member = (container_member){.name = about.name, .has_crc32 = true, .crc32 = about.crc32};
    return true;
}

bool container_describe(container *c, size_t index, container_member *member, failure *why) {
    *member = (container_member){0};
    if (index >= MOST_MEMBERS)
        return FAIL_INPUT(why, "it holds more than the limit of %s files",
                          with_commas(MOST_MEMBERS).text);
    if (c->kind == CONTAINER_ZIP)
        return describe_zip_member(c, index, member, why);
    if (container_holds_one(c)) {
        member->name = index == 0 ? c->only_name : NULL;
        return true;
    }
    if (!tar_list_up_to(&c->tar, index, why))
        return false;
    member->name = index < c->tar.members.count ? c->tar.members.items[index].name : NULL;
    return true;
}

static bool extract_lzw(const container *c, buffer *content, failure *why) {
    uint64_t size = packed_size(c->content);
    size_t received = 0;
    if (!check_inflated_size(size, size, why))
        return false;
    OWNED uint8_t *packed = allocate((size_t)size, 1, why);
    return packed && packed_read(c->content, 0, packed, (size_t)size, &received, why) &&
           lzw_expand((bytes){packed, received}, content, why);
}

bool container_extract(container *c, size_t index, buffer *content, failure *why) {
    container_member member;
    if (!container_describe(c, index, &member, why))
        return false;
    if (!member.name)
        return FAIL_INPUT(why, "it has changed during the run");
    if (c->kind == CONTAINER_ZIP)
        return archive_extract(&c->zip, index, content, why);
    if (c->kind == CONTAINER_LZW)
        return extract_lzw(c, content, why);
    return c->kind == CONTAINER_TAR ? tar_extract(&c->tar, index, content, why)
                                    : gunzip(c->content, content, why);
}
