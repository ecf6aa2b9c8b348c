/* A file on disk, or a member of a ZIP file, that holds a product's records. */
#pragma once

#include "base/memory.h"
#include "input/reader.h"
#include "input/settings.h"

/* The part of a file that belongs to one satellite-day. */
typedef struct {
    char *path;
    int member;        /* in a ZIP file; else -1 */
    product_name name; /* its kind and satellite are always set; its span only if `named` */
    bool named;
    bool trusted; /* the name was taken at its word, so loading must check it */
    int day;
    bool is_long; /* the file has more than two satellite-days, up to `last_day` */
    int last_day;
} source;

/* A record less than a second outside the days in its file's name: a leap second, or a clock that
 * is a few ms early. It must not found a day of its own, and overwrite that day's real results. */
static inline bool is_stray(const source *s, int64_t unix_us) {
    return s->named && !product_touches_day(&s->name, day_of_time(unix_us)) &&
           (product_touches_day(&s->name, day_of_time(unix_us - US_PER_SECOND)) ||
            product_touches_day(&s->name, day_of_time(unix_us + US_PER_SECOND)));
}

static inline satellite_day day_of_source(const source *s) {
    return (satellite_day){s->day, s->name.satellite};
}

#define OTHER_PRODUCT "another product: neither Swarm LP (EFIx_LP_1B) nor TEC (TECxTMS_2F)"
#define NO_PRODUCTS "no Swarm LP or TEC files are in this folder"

typedef LIST(source) source_list;
void source_list_free(source_list *list);
/* Copies the path. */
CHECKED bool source_list_add(source_list *list, source s, failure *why);
/* By day, satellite and product, then the best first. */
void source_list_sort(source_list *list);

typedef struct {
    const char *passed_over; /* why a sound file of another kind was of no use; else NULL */
    bool is_ours; /* its name or content is that of one of our products, even if it failed */
} survey_verdict;

/* Adds a source for each day and satellite in the file. */
CHECKED bool survey_file(const char *file, const input_settings *given, team *workers,
                         source_list *found, survey_verdict *verdict, failure *why);

/* The bytes of a file, or of one member. */
typedef struct {
    bytes content;
    char name[256];
    struct holder *holder;
} source_bytes;
CHECKED bool source_open(const char *file, int member, source_bytes *out, failure *why);
void source_bytes_free(source_bytes *b);
/* The first member that looks like data; -1 if the file is no ZIP. */
CHECKED bool find_data_member(const char *file, int *member, failure *why);
bool has_data_ending(const char *name);

/* Of the data itself, so it is the same inside and outside a ZIP file. */
CHECKED bool source_checksum(const source *s, uint32_t *crc32, failure *why);

/* Whether it is in any format that we read. */
bool looks_like_data(bytes content);
CHECKED bool read_content(bytes content, const read_request *request, reading *out, failure *why);
