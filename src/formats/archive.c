#include "formats/archive.h"

#include <string.h>
#include <zip.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/memory.h"

bool looks_like_zip(bytes start) {
    return start.size >= 4 &&
           (memcmp(start.data, "PK\3\4", 4) == 0 || memcmp(start.data, "PK\5\6", 4) == 0);
}

static bool count_members(archive *a, int error_code, failure *why) {
    if (!a->zip)
        return error_code == ZIP_ER_MEMORY
                   ? FAIL_MEMORY(why)
                   : FAIL_INPUT(why, "the ZIP file is cut short or damaged; get it again");
    a->member_count = (size_t)zip_get_num_entries(a->zip, 0);
    return true;
}

bool archive_open(archive *a, const char *name, failure *why) {
    int code = 0;
    a->zip = zip_open(name, ZIP_RDONLY, &code);
    return count_members(a, code, why);
}

bool archive_open_bytes(archive *a, bytes content, failure *why) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(content.data, content.size, 0, &error);
    a->zip = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!a->zip)
        zip_source_free(source);
    int code = zip_error_code_zip(&error);
    zip_error_fini(&error);
    return count_members(a, code, why);
}

void archive_free(archive *a) {
    if (a->zip)
        zip_discard(a->zip);
    a->zip = NULL;
}

static bool damaged(failure *why, const char *detail) {
    return FAIL_INPUT(why, "the ZIP file is damaged (%s); get it again", detail);
}

static bool look_up(archive *a, size_t index, zip_stat_t *status, failure *why) {
    return zip_stat_index(a->zip, index, 0, status) == 0 || damaged(why, zip_strerror(a->zip));
}

bool archive_describe(archive *a, size_t index, archive_member *member, failure *why) {
    zip_stat_t status;
    if (!look_up(a, index, &status, why))
        return false;
    const char *name = path_name(status.name), *backslash = strrchr(name, '\\');
    *member = (archive_member){backslash ? backslash + 1 : name, status.size, status.crc};
    return true;
}

static bool read_member(archive *a, size_t index, zip_flags_t flags, void *out, size_t size,
                        failure *why) {
    zip_file_t *file = zip_fopen_index(a->zip, index, flags);
    if (!file)
        return FAIL_INPUT(why, "cannot read the ZIP file: %s", zip_strerror(a->zip));
    bool whole = zip_fread(file, out, size) == (zip_int64_t)size;
    zip_fclose(file);
    return whole || damaged(why, "a member is cut short");
}

bool archive_extract(archive *a, size_t index, buffer *content, failure *why) {
    zip_stat_t status;
    if (!look_up(a, index, &status, why) ||
        !check_inflated_size(MAX(status.size, status.comp_size), status.comp_size, why))
        return false;
    char *out = buffer_reserve(content, status.size);
    if (!out)
        return FAIL_MEMORY(why);
    if (status.comp_method == ZIP_CM_DEFLATE && status.encryption_method == ZIP_EM_NONE) {
        /* libdeflate is several times faster than the zlib inside libzip. */
        OWNED uint8_t *packed = allocate(status.comp_size, 1, why);
        if (!packed || !read_member(a, index, ZIP_FL_COMPRESSED, packed, status.comp_size, why) ||
            !inflate_exactly(STREAM_RAW, (bytes){packed, status.comp_size}, out, status.size, why))
            return false;
    } else if (!read_member(a, index, 0, out, status.size, why)) {
        return false;
    }
    buffer_advance(content, status.size);
    return checksum_crc32((bytes){(uint8_t *)out, status.size}) == status.crc ||
           damaged(why, "wrong CRC");
}
