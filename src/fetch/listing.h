/* The entries of a folder, on ESA's server or in the cache. Only plain names get in, so a listed
 * name is safe in a path or a URL. */
#pragma once

#include "base/buffer.h"
#include "base/memory.h"
#include "missions/names.h"

enum { MOST_LISTED = 200000 };

typedef struct {
    char name[NAME_SIZE];
    bool is_folder;
    int64_t size, modified_s; /* -1 where unknown */
    bool named;               /* by ESA's grammar */
    product_name id;          /* set if it is named, and once it is chosen */
    bool is_new;              /* this run brought it into the cache */
} listed_file;

typedef LIST(listed_file) listing;
static inline void listing_free(listing *l) {
    release(l->items);
    *l = (listing){0};
}

/* Leaves out a file that is no data, or is of a product that we do not read. */
CHECKED bool listing_add(listing *l, const char *name, bool is_folder, int64_t size,
                         int64_t modified_s, failure *why);

typedef struct {
    size_t entries; /* all of them, usable or not */
    int error_code; /* of a refusal, which has HTTP's codes; else 0 */
    char error[120];
} listing_page;

/* One page of the HTTPS server's JSON, which is also the form in the cache. */
CHECKED bool parse_json_listing(bytes reply, listing *l, listing_page *page, failure *why);
void print_json_listing(const listing *l, buffer *out);

/* The answer to MLSD or NLST. Cuts up `text`. */
CHECKED bool parse_ftp_listing(char *text, listing *l, failure *why);
/* The answer to LIST, in the form of `ls -l`. `last` gets the name in its last line, usable or not.
 * Cuts up `text`. */
CHECKED bool parse_long_listing(char *text, listing *l, char last[NAME_SIZE], failure *why);
