#include "formats/tar.h"

#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"

/* POSIX.1-2017, pax, "ustar Interchange Format". Numbers are octal text. */
typedef struct {
    char name[100], mode[8], owner[8], group[8], size[12], modified[12], checksum[8], type;
    char link_target[100], magic[6], version[2], owner_name[32], group_name[32];
    char device_major[8], device_minor[8], folder[155], padding[12];
} header;
_Static_assert(sizeof(header) == TAR_BLOCK_SIZE, "a header fills a block");

enum {
    TYPE_FILE = '0',
    TYPE_OLD_FILE = '\0',
    TYPE_CONTIGUOUS_FILE = '7',
    TYPE_PAX_RECORDS = 'x', /* about the next member */
    TYPE_GNU_LONG_NAME = 'L',
    TYPE_GNU_SPARSE_FILE = 'S'
};
enum { LONGEST_EXTENSION = 1 << 16 };

static bool read_octal(const char *field, size_t size, uint64_t *value) {
    const char *end = field + size;
    while (field < end && *field == ' ')
        field++;
    const char *first = field;
    for (*value = 0; field < end && *field >= '0' && *field <= '7'; field++)
        *value = *value * 8 + (uint64_t)(*field - '0');
    return field > first && (field == end || *field == ' ' || *field == '\0');
}

/* The checksum is the sum of all bytes, with blanks in its own place. */
static bool has_right_checksum(const header *h) {
    header blanked = *h;
    memset(blanked.checksum, ' ', sizeof blanked.checksum);
    uint64_t sum = 0, stored = 0;
    for (size_t i = 0; i < sizeof blanked; i++)
        sum += ((const uint8_t *)&blanked)[i];
    return read_octal(h->checksum, sizeof h->checksum, &stored) && stored == sum;
}

bool looks_like_tar(bytes start) {
    return start.size >= sizeof(header) && has_right_checksum((const header *)start.data);
}

bool tar_open(tar_file *tar, packed_bytes stored, bool in_gzip, failure *why) {
    *tar = (tar_file){.stored = stored, .stream = in_gzip ? gzip_open(stored, why) : NULL};
    return !in_gzip || tar->stream;
}

void tar_file_free(tar_file *tar) {
    gzip_close(tar->stream);
    release(tar->members.items);
    *tar = (tar_file){0};
}

static bool read_at(tar_file *tar, uint64_t offset, void *out, size_t size, failure *why) {
    size_t received = 0;
    if (tar->stream ? !gzip_read(tar->stream, offset, out, size, &received, why)
                    : !packed_read(tar->stored, offset, out, size, &received, why))
        return false;
    return received == size || FAIL_INPUT(why, "the tar file is cut short; get it again");
}

static bool append_from(tar_file *tar, uint64_t offset, size_t size, buffer *out, failure *why) {
    char *room = buffer_reserve(out, size);
    if (!room)
        return FAIL_MEMORY(why);
    if (!read_at(tar, offset, room, size, why))
        return false;
    buffer_advance(out, size);
    return true;
}

static bool damaged(failure *why) {
    return FAIL_INPUT(why, "the tar file is damaged; get it again");
}

static bool refuse_sparse(failure *why) {
    return FAIL_INPUT(why, "the tar file holds a sparse file; unpack it first");
}

/* A name too long for the header comes in a block before it: bare (GNU), or among lines such as
 * "30 path=NAME" (pax). */
static bool read_long_name(tar_file *tar, char type, tar_member *next, failure *why) {
    SCOPED(buffer) text = {0};
    if (next->size > LONGEST_EXTENSION)
        return damaged(why);
    if (!append_from(tar, next->offset, (size_t)next->size, &text, why))
        return false;
    if (type == TYPE_GNU_LONG_NAME) {
        text_copy(next->name, sizeof next->name, path_name(text.data));
        return true;
    }
    char *rest = text.data;
    for (char *line = text_next_line(&rest); line; line = text_next_line(&rest)) {
        const char *entry = line + strspn(line, "0123456789 ");
        if (text_starts(entry, "GNU.sparse."))
            return refuse_sparse(why);
        if (text_starts(entry, "path="))
            text_copy(next->name, sizeof next->name, path_name(entry + strlen("path=")));
    }
    return true;
}

static bool is_end_marker(const header *h) { return memcmp(h, &(header){0}, sizeof *h) == 0; }

/* gzip's CRC is at its very end. */
static bool finish_listing(tar_file *tar, failure *why) {
    size_t received = 0;
    tar->listed_all = !tar->stream || gzip_read(tar->stream, UINT64_MAX, NULL, 0, &received, why);
    return tar->listed_all;
}

static bool add_member(tar_file *tar, const header *h, tar_member member, failure *why) {
    if (!member.name[0]) {
        char name[sizeof h->name + 1];
        text_format(name, sizeof name, "%.*s", (int)sizeof h->name, h->name);
        text_copy(member.name, sizeof member.name, path_name(name));
    }
    return LIST_ADD(&tar->members, member, why);
}

static bool list_next_member(tar_file *tar, failure *why) {
    tar_member next = {0};
    for (;;) {
        header h;
        if (!read_at(tar, tar->next_header_at, &h, sizeof h, why))
            return false;
        if (is_end_marker(&h))
            return finish_listing(tar, why);
        if (!has_right_checksum(&h) || !read_octal(h.size, sizeof h.size, &next.size))
            return damaged(why);
        next.offset = tar->next_header_at + sizeof h;
        uint64_t blocks = (next.size + TAR_BLOCK_SIZE - 1) / TAR_BLOCK_SIZE;
        tar->next_header_at = next.offset + blocks * TAR_BLOCK_SIZE;
        switch (h.type) {
        case TYPE_FILE:
        case TYPE_OLD_FILE:
        case TYPE_CONTIGUOUS_FILE:
            return add_member(tar, &h, next, why);
        case TYPE_GNU_SPARSE_FILE:
            return refuse_sparse(why);
        case TYPE_PAX_RECORDS:
        case TYPE_GNU_LONG_NAME:
            if (!read_long_name(tar, h.type, &next, why))
                return false;
            break;
        default:
            next.name[0] = '\0';
        }
    }
}

bool tar_list_up_to(tar_file *tar, size_t index, failure *why) {
    while (tar->members.count <= index && !tar->listed_all)
        if (!list_next_member(tar, why))
            return false;
    return true;
}

bool tar_extract(tar_file *tar, size_t index, buffer *content, failure *why) {
    const tar_member *member = &tar->members.items[index];
    return check_inflated_size(member->size, packed_size(tar->stored), why) &&
           append_from(tar, member->offset, (size_t)member->size, content, why);
}
