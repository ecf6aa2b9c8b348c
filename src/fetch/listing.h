/* The files in one of ESA's folders. Only plain names of ESA's form get in, so a listed name is
 * safe in a path or a URL. */
#pragma once

#include "base/buffer.h"
#include "base/memory.h"
#include "missions/names.h"

enum { MOST_LISTED = 200000 };

typedef struct {
    char name[NAME_SIZE];
    product_name id;
    int64_t size, modified_s; /* -1 where unknown */
} listed_file;

typedef LIST(listed_file) listing;
static inline void listing_free(listing *l) {
    release(l->items);
    *l = (listing){0};
}

/* Leaves out a name that is not that of one of our products' files. */
CHECKED bool listing_add(listing *l, const char *name, int64_t size, int64_t modified_s,
                         failure *why);

typedef struct {
    size_t entries; /* all of them, usable or not */
    bool refused;   /* an error object: there is no such folder */
} listing_page;

/* One page of the HTTPS server's JSON, which is also the form in the cache. */
CHECKED bool parse_json_listing(bytes reply, listing *l, listing_page *page, failure *why);
void print_json_listing(const listing *l, buffer *out);
/* The answer to MLSD or NLST. Cuts up `text`. */
CHECKED bool parse_ftp_listing(char *text, listing *l, failure *why);

/* The highest version of each part of that day. */
CHECKED bool choose_files(const listing *all, const product_name *like, int day, listing *chosen,
                          failure *why);
