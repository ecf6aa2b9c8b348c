/* A file on disk, or a member of a container, that holds a product's records. */
#pragma once

#include "formats/container.h"
#include "input/reader.h"
#include "input/settings.h"

enum { DEEPEST_NESTING = 3 /* as a ZIP file in a ZIP file in a tar file; gzip does not count */ };

/* The part of a file that belongs to one satellite-day. */
typedef struct {
    char *path;
    int member;        /* in a ZIP or tar file; else -1 */
    product_name name; /* its kind and satellite are always set; its span only if `named` */
    bool named;
    bool trusted; /* the name was taken at its word, so loading must check it */
    int day;
    bool is_long; /* the file has more than two satellite-days, up to `last_day` */
    int last_day;

    int inner_members[DEEPEST_NESTING - 1]; /* where that member is a container in its turn */
    bool shares_container; /* with many other sources, up to `container_last_day` */
    int container_last_day;
    bool has_checksum; /* else source_checksum has to work it out */
    uint32_t crc32;

    const variable_choices *vars; /* NULL if none were given */
    bool is_stored;               /* the path is a day folder's record (job/stored_inputs.h) */
    bool is_fringe;               /* it may join its day, but not found it (input/census.h) */
    bool is_companion;            /* likewise, and it has no records (input/day_reader.h) */
    unsigned lacks;               /* what other sources must make up for (input/binding.h) */
    size_t trouble;               /* the one that tells of those lacks (input/findings.h) */
} source;

static inline satellite_day day_of_source(const source *s) {
    return (satellite_day){s->day, s->name.satellite};
}

typedef LIST(source) source_list;
void source_list_free(source_list *list);
/* Copies the path. */
CHECKED bool source_list_add(source_list *list, source s, failure *why);
/* By day, satellite and product, then the best first. */
void source_list_sort(source_list *list);
bool same_data(const source *a, const source *b);

/* A container on disk, open. It must not move in memory. Start from {0}. */
typedef struct {
    input_file file;
    container box; /* of the kind CONTAINER_NONE if the file is none */
} opened_file;
CHECKED bool opened_file_open(opened_file *opened, const char *file, failure *why);
void opened_file_free(opened_file *opened);

/* The bytes of a file, or of one member, out of all its containers. Start from {0}. */
typedef struct {
    bytes content;
    char name[256];
    bool is_checked; /* a ZIP file's CRC has shown them to be as they were packed */
    loaded_file file;
    buffer extracted;
} source_bytes;
CHECKED bool source_read(const source *s, source_bytes *out, failure *why);
/* The same, from a file that is open. Of a bare file, only the start is read: see as_loaded. */
CHECKED bool source_read_lazily(const source *s, opened_file *opened, source_bytes *out,
                                failure *why);
static inline loaded_file as_loaded(const source_bytes *b) {
    return (loaded_file){b->content, b->file.lazy};
}
void source_bytes_free(source_bytes *b);

/* The first member that is named like data; -1 if the file is no ZIP or tar file. */
CHECKED bool find_data_member(const char *file, int *member, failure *why);
/* .cdf, .dbl or .csv, as ESA and VirES name their files. */
bool has_data_ending(const char *name);

/* Of the data itself, so it is the same inside and outside a container. */
CHECKED bool source_checksum(const source *s, uint32_t *crc32, failure *why);
