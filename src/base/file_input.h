/* Reads files. The bytes are copied, never mapped from the file: touching a mapping whose file has
 * been cut short kills the whole program. A file that changes while it is read is a failure. */
#pragma once

#include "base/buffer.h"

/* An open regular file. Several threads may read it at once. Messages name it. Start from {0}. */
typedef struct {
    char *name; /* NULL unless it is open */
    int descriptor;
    uint64_t size;
    int64_t modified_unix_ns;
} input_file;
CHECKED bool input_file_open(input_file *file, const char *name, failure *why);
/* Exactly `size` bytes, which must lie within file->size. */
CHECKED bool input_file_read(const input_file *file, uint64_t offset, void *out, size_t size,
                             failure *why);
void input_file_free(input_file *file);

/* A file's bytes in memory. Start from {0}. */
typedef struct {
    bytes content;
    struct lazy_parts *lazy; /* NULL if all of the content is there */
} loaded_file;
/* Reads all of it. */
CHECKED bool load_file(const char *name, loaded_file *file, failure *why);
/* Reads only the first LOADED_PART bytes. Fetch any others before looking at them. */
enum { LOADED_PART = 64 << 10 };
CHECKED bool load_file_lazily(const char *name, loaded_file *file, failure *why);
/* Makes that stretch of the content valid, as far as the file goes. Each part is read once, and
 * several threads may fetch at once. Does nothing if `file` is NULL or not lazy. */
CHECKED bool loaded_file_fetch(const loaded_file *file, uint64_t offset, uint64_t size,
                               failure *why);
void loaded_file_free(loaded_file *file);

/* Appends the first `most` bytes, or all if there are fewer. */
CHECKED bool read_file_start(const char *name, size_t most, buffer *start, failure *why);

/* Hands over a file of any size in pieces, in order. A reader returns false, with `why` set, to
 * stop. */
typedef bool piece_reader(void *context, bytes piece, failure *why);
CHECKED bool read_file_in_pieces(const char *name, piece_reader *take, void *context, failure *why);

/* A text file in any usual encoding (see text_decode), of at most 64 MB. */
CHECKED bool read_text_file(const char *name, buffer *text, failure *why);
