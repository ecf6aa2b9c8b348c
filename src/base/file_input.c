#include "base/file_input.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/system.h"
#include "base/text.h"

enum {
    LARGEST_TEXT_FILE = 64 << 20,
    LARGEST_READ = 1 << 30,   /* macOS refuses 2 GiB at once */
    PIECE = 256 << 10,        /* stays in the processor's cache */
    LARGEST_DENSE = 128 << 20 /* of a larger lazy file, little is likely to be read */
};

bool input_file_open(input_file *file, const char *name, failure *why) {
    *file = (input_file){.descriptor = open(name, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    if (file->descriptor < 0)
        return FAIL_ERRNO(why, name, "open it");
    struct stat status;
    bool regular = fstat(file->descriptor, &status) == 0 && S_ISREG(status.st_mode);
    file->name = regular ? text_duplicate(name, why) : NULL;
    if (!file->name) {
        close(file->descriptor);
        return regular ? false : FAIL_INPUT(why, "%s: not a regular file", name);
    }
    file->size = (uint64_t)status.st_size;
    file->modified_unix_ns = system_modified_unix_ns(&status);
    return true;
}

static bool is_unchanged(const input_file *file) {
    struct stat status;
    return fstat(file->descriptor, &status) == 0 && (uint64_t)status.st_size == file->size &&
           system_modified_unix_ns(&status) == file->modified_unix_ns;
}

bool input_file_read(const input_file *file, uint64_t offset, void *out, size_t size,
                     failure *why) {
    for (size_t done = 0; done < size;) {
        ssize_t got = pread(file->descriptor, (char *)out + done, MIN(size - done, LARGEST_READ),
                            (off_t)(offset + done));
        if (got < 0 && errno != EINTR)
            return FAIL_ERRNO(why, file->name, "read it");
        if (got == 0)
            return FAIL_INPUT(why, "%s: it was cut short while it was being read", file->name);
        done += (size_t)MAX(got, 0);
    }
    return is_unchanged(file) ||
           FAIL_INPUT(why, "%s: it was changed while it was being read", file->name);
}

void input_file_free(input_file *file) {
    if (file->name)
        close(file->descriptor);
    release_at(&file->name);
}

/* ---- In memory ---- */

static bool make_room(loaded_file *file, uint64_t size, bool sparse, failure *why) {
    uint8_t *data = sparse ? allocate_sparse(size, 1, why) : allocate(size, 1, why);
    file->content = (bytes){data, data ? size : 0};
    return data != NULL;
}

static bool read_whole(const input_file *in, loaded_file *file, failure *why) {
    if (!make_room(file, in->size, false, why))
        return FAIL_IN(why, "%s", in->name);
    if (input_file_read(in, 0, (void *)file->content.data, in->size, why))
        return true;
    loaded_file_free(file);
    return false;
}

bool load_file(const char *name, loaded_file *file, failure *why) {
    SCOPED(input_file) in = {0};
    *file = (loaded_file){0};
    return input_file_open(&in, name, why) && read_whole(&in, file, why);
}

typedef struct lazy_parts {
    input_file in;
    pthread_mutex_t mutex; /* guards `is_read` and the parts that are not yet */
    bool is_read[];        /* for each LOADED_PART */
} lazy_parts;

static size_t parts_in(uint64_t size) { return (size + LOADED_PART - 1) / LOADED_PART; }

bool load_file_lazily(const char *name, loaded_file *file, failure *why) {
    SCOPED(input_file) in = {0};
    *file = (loaded_file){0};
    if (!input_file_open(&in, name, why))
        return false;
    if (in.size <= LOADED_PART)
        return read_whole(&in, file, why);
    if (!make_room(file, in.size, in.size > LARGEST_DENSE, why) ||
        !(file->lazy = allocate_zeroed(1, sizeof *file->lazy + parts_in(in.size), why))) {
        loaded_file_free(file);
        return FAIL_IN(why, "%s", name);
    }
    pthread_mutex_init(&file->lazy->mutex, NULL);
    file->lazy->in = in;
    in = (input_file){0};
    return loaded_file_fetch(file, 0, LOADED_PART, why);
}

/* Each run of missing parts takes one call of the system. */
static bool read_missing_parts(const loaded_file *file, size_t first, size_t end, failure *why) {
    bool *is_read = file->lazy->is_read;
    for (size_t part = first; part < end; part++) {
        if (is_read[part])
            continue;
        size_t run_end = part + 1;
        while (run_end < end && !is_read[run_end])
            run_end++;
        size_t from = part * LOADED_PART, to = MIN(run_end * LOADED_PART, file->content.size);
        if (!input_file_read(&file->lazy->in, from, (uint8_t *)file->content.data + from, to - from,
                             why))
            return false;
        for (size_t done = part; done < run_end; done++)
            is_read[done] = true;
    }
    return true;
}

bool loaded_file_fetch(const loaded_file *file, uint64_t offset, uint64_t size, failure *why) {
    if (!file || !file->lazy || offset >= file->content.size)
        return true;
    uint64_t end = offset + MIN(size, file->content.size - offset);
    pthread_mutex_lock(&file->lazy->mutex);
    bool ok = read_missing_parts(file, offset / LOADED_PART, parts_in(end), why);
    pthread_mutex_unlock(&file->lazy->mutex);
    return ok;
}

void loaded_file_free(loaded_file *file) {
    if (file->lazy) {
        input_file_free(&file->lazy->in);
        pthread_mutex_destroy(&file->lazy->mutex);
    }
    release(file->lazy);
    release((void *)file->content.data);
    *file = (loaded_file){0};
}

/* ---- In other ways ---- */

bool read_file_start(const char *name, size_t most, buffer *start, failure *why) {
    SCOPED(input_file) in = {0};
    if (!input_file_open(&in, name, why))
        return false;
    size_t size = MIN(most, in.size);
    char *room = buffer_reserve(start, size);
    if (!room)
        return FAIL_MEMORY(why);
    bool ok = input_file_read(&in, 0, room, size, why);
    buffer_advance(start, ok ? size : 0);
    return ok;
}

bool read_file_in_pieces(const char *name, piece_reader *take, void *context, failure *why) {
    SCOPED(input_file) in = {0};
    OWNED uint8_t *piece = allocate(PIECE, 1, why);
    if (!piece || !input_file_open(&in, name, why))
        return false;
    for (uint64_t at = 0; at < in.size; at += PIECE) {
        size_t size = MIN(in.size - at, PIECE);
        if (!input_file_read(&in, at, piece, size, why) ||
            !take(context, (bytes){piece, size}, why))
            return false;
    }
    return true;
}

bool read_text_file(const char *name, buffer *text, failure *why) {
    SCOPED(input_file) in = {0};
    SCOPED(loaded_file) file = {0};
    if (!input_file_open(&in, name, why))
        return false;
    if (in.size > LARGEST_TEXT_FILE)
        return FAIL_INPUT(why, "%s: larger than the limit of 64 MB for such a file", name);
    return read_whole(&in, &file, why) &&
           (text_decode(file.content, text, why) || FAIL_IN(why, "%s", name));
}
