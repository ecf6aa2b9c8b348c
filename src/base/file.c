#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <ftw.h>
#include <stdarg.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/lock.h"
#include "base/text.h"

enum { LARGEST_TEXT_FILE = 64 << 20 };

path path_format(const char *format, ...) {
    path result;
    va_list values;
    va_start(values, format);
    vsnprintf(result.text, sizeof result.text, format, values);
    va_end(values);
    return result;
}

path path_join(const char *folder, const char *name) {
    if (text_same(folder, "."))
        return path_format("%s", name);
    return path_format("%s%s%s", folder, text_ends_ignoring_case(folder, "/") ? "" : "/", name);
}

const char *path_name(const char *file) {
    const char *slash = strrchr(file, '/');
    return slash ? slash + 1 : file;
}

path path_parent(const char *file) {
    int length = (int)(path_name(file) - file);
    return length ? path_format("%.*s", MAX(length - 1, 1), file) : path_format(".");
}

bool is_folder(const char *name) {
    struct stat status;
    return stat(name, &status) == 0 && S_ISDIR(status.st_mode);
}

int64_t file_size(const char *name) {
    struct stat status;
    return stat(name, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

bool make_folder(const char *folder, failure *why) {
    if (is_folder(folder))
        return true;
    path part = path_format("%s/", folder);
    for (char *slash = part.text; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(part.text, 0777) != 0) {
            int cause = errno;
            if (!is_folder(part.text)) {
                errno = cause;
                return FAIL_ERRNO(why, part.text, "make the folder");
            }
        }
        *slash = '/';
    }
    return true;
}

static int remove_entry(const char *name, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(name) != 0 && errno != ENOENT;
}

bool remove_tree(const char *name) {
    return nftw(name, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT;
}

static int compare_entries(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

bool walk_files(const char *folder, walk_mode mode, file_visitor *visit, void *context,
                failure *why) {
    path root = path_format("%s", folder);
    char *roots[] = {root.text, NULL};
    int links = mode == WALK_EVERYTHING ? FTS_PHYSICAL | FTS_COMFOLLOW : FTS_LOGICAL;
    FTS *tree = fts_open(roots, links | FTS_NOCHDIR, compare_entries);
    if (!tree)
        return FAIL_ERRNO(why, folder, "read the folder");
    bool ok = true;
    for (FTSENT *entry; ok && (entry = fts_read(tree));) {
        int kind = entry->fts_info;
        if (mode == WALK_VISIBLE_LINKED && entry->fts_level > 0 && entry->fts_name[0] == '.') {
            fts_set(tree, entry, FTS_SKIP);
        } else if (kind == FTS_F || kind == FTS_SL || kind == FTS_SLNONE) {
            ok = visit(context, entry->fts_path, why);
        } else if ((kind == FTS_DNR || kind == FTS_ERR) && entry->fts_errno != ENOENT &&
                   !text_same(entry->fts_name, "lost+found")) {
            errno = entry->fts_errno;
            ok = FAIL_ERRNO(why, entry->fts_path, "read the folder");
        }
    }
    fts_close(tree);
    return ok;
}

bool map_file(const char *name, mapped_file *file, failure *why) {
    int descriptor = open(name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return FAIL_ERRNO(why, name, "open it");
    struct stat status;
    bool ok = (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) ||
              FAIL_INPUT(why, "%s: not a regular file", name);
    file->content = (bytes){(const uint8_t *)"", 0};
    if (ok && status.st_size) {
        void *data = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
        ok = data != MAP_FAILED || FAIL_ERRNO(why, name, "read it");
        if (ok)
            file->content = (bytes){data, (size_t)status.st_size};
    }
    close(descriptor);
    return ok;
}

void mapped_file_free(mapped_file *file) {
    if (file->content.size)
        munmap((void *)file->content.data, file->content.size);
    *file = (mapped_file){0};
}

bool read_text_file(const char *name, buffer *text, failure *why) {
    SCOPED(mapped_file) file = {0};
    if (!map_file(name, &file, why))
        return false;
    if (file.content.size > LARGEST_TEXT_FILE)
        return FAIL_INPUT(why, "%s: larger than the limit of 64 MB for such a file", name);
    return text_decode(file.content, text, why) || FAIL_IN(why, "%s", name);
}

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
    out->size += data.size;
    return write_at(out, data, out->size - data.size, why);
}

bool output_drain(output *out, buffer *pending, failure *why) {
    bool ok = buffer_ok(pending, why) && output_write(out, buffer_bytes(pending), why);
    buffer_clear(pending);
    return ok;
}

bool output_overwrite_start(output *out, bytes data, failure *why) {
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
