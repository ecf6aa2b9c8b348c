#include "base/file.h"

#include <errno.h>
#include <unistd.h>

#include "base/inflate.h"
#include "base/waiting.h"
#include "base/written_checksums.h"

bool output_open(output *out, const char *name, failure *why) {
    *out = (output){.final = path_format("%s", name)};
    /* One fixed name, held by a lock: a rival waits, and what a killed run left is used again. */
    out->temporary = path_format("%s/.%s.part", path_parent(name).text, path_name(name));
    if (!make_folder(path_parent(name).text, why))
        return false;
    out->descriptor = open_locked(out->temporary.text, NULL);
    out->open = out->descriptor >= 0;
    /* ext4 writes a truncated file out at once, which is slow: spare the empty ones. */
    return (out->open &&
            (lseek(out->descriptor, 0, SEEK_END) == 0 || ftruncate(out->descriptor, 0) == 0)) ||
           FAIL_ERRNO(why, name, "write it");
}

static bool write_at(output *out, bytes data, uint64_t offset, failure *why) {
    for (size_t done = 0; done < data.size;) {
        ssize_t written =
            pwrite(out->descriptor, data.data + done, data.size - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR)
            return FAIL_ERRNO(why, out->final.text, "write it");
        done += (size_t)MAX(written, 0);
    }
    return true;
}

bool output_write(output *out, bytes data, failure *why) {
    out->crc32 = continue_crc32(out->crc32, data);
    out->checksummed_size += data.size;
    out->size += data.size;
    return write_at(out, data, out->size - data.size, why);
}

bool output_drain(output *out, buffer *pending, failure *why) {
    bool ok = buffer_ok(pending, why) && output_write(out, buffer_bytes(pending), why);
    buffer_clear(pending);
    return ok;
}

bool output_overwrite_start(output *out, bytes data, failure *why) {
    out->checksummed_size = 0;
    return write_at(out, data, 0, why);
}

bool output_sync(output *out, failure *why) {
    return fsync(out->descriptor) == 0 || errno == EINVAL ||
           FAIL_ERRNO(why, out->final.text, "write it");
}

bool output_commit(output *out, failure *why) {
    /* Network file systems report a full disk on close; closing a copy keeps our lock. */
    if (close(dup(out->descriptor)) != 0 || rename(out->temporary.text, out->final.text) != 0)
        return FAIL_ERRNO(why, out->final.text, "write it");
    if (out->checksummed_size == out->size)
        remember_checksum(out->descriptor, out->crc32);
    close(out->descriptor);
    out->open = false;
    return true;
}

void output_free(output *out) {
    if (out->open) {
        unlink(out->temporary.text);
        close(out->descriptor);
    }
    out->open = false;
}

bool write_file(const char *name, bytes data, failure *why) {
    SCOPED(output) out = {0};
    return output_open(&out, name, why) && output_write(&out, data, why) &&
           output_commit(&out, why);
}

bool write_buffer(const char *name, const buffer *data, failure *why) {
    return buffer_ok(data, why) && write_file(name, buffer_bytes(data), why);
}
