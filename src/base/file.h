/* Paths, folders and files. A file that we write appears whole or not at all. */
#pragma once

#include "base/buffer.h"

/* Longer than the system allows, so that a path that was cut short is refused, not misused. */
typedef struct {
    char text[4104];
} path;

path path_format(const char *format, ...) PRINTF(1, 2);
path path_join(const char *folder, const char *name);
path path_parent(const char *file);
const char *path_name(const char *file);
bool is_folder(const char *name);
/* -1 if it is not a regular file. */
int64_t file_size(const char *name);

/* With its parents. */
CHECKED bool make_folder(const char *folder, failure *why);
/* True if it is gone. Links are removed, never followed. */
bool remove_tree(const char *name);

/* Visits what is below `folder`, in name order. A visitor returns false, with `why` set, to stop.
 */
typedef enum {
    WALK_EVERYTHING,    /* links count as files */
    WALK_VISIBLE_LINKED /* follows links; leaves out names that start with a dot */
} walk_mode;
typedef bool file_visitor(void *context, const char *file, failure *why);
CHECKED bool walk_files(const char *folder, walk_mode mode, file_visitor *visit, void *context,
                        failure *why);

typedef struct {
    bytes content;
} mapped_file;
CHECKED bool map_file(const char *name, mapped_file *file, failure *why);
void mapped_file_free(mapped_file *file);

/* A text file in any usual encoding (see text_decode), of at most 64 MB. */
CHECKED bool read_text_file(const char *name, buffer *text, failure *why);

/* A file that is being written under a temporary name. Freeing it uncommitted removes it. */
typedef struct {
    path final, temporary;
    int descriptor;
    bool open;
    uint64_t size;
} output;
CHECKED bool output_open(output *out, const char *name, failure *why);
CHECKED bool output_write(output *out, bytes data, failure *why);
/* Writes and empties the buffer. */
CHECKED bool output_drain(output *out, buffer *pending, failure *why);
CHECKED bool output_overwrite_start(output *out, bytes data, failure *why);
CHECKED bool output_sync(output *out, failure *why);
CHECKED bool output_commit(output *out, failure *why);
void output_free(output *out);

CHECKED bool write_file(const char *name, bytes data, failure *why);
CHECKED bool write_buffer(const char *name, const buffer *data, failure *why);
