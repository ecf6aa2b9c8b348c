/* What the cache remembers of a file that --drop-downloads removed: enough to tell, without a
 * download, that the server still has the same, and that a stored result was made from it. */
#pragma once

#include "fetch/holes.h"
#include "fetch/listing.h"
#include "fetch/settings.h"

typedef struct {
    const product *kind;
    char name[NAME_SIZE];
    int64_t size, modified_s;
    uint32_t crc32;  /* as source_checksum gives it */
    day_holes holes; /* of a HAPI reply */
} receipt;

typedef LIST(receipt) receipts;
static inline void receipts_free(receipts *list) { release_at(&list->items); }

/* Of a file that is in the cache, or else was dropped from it. */
CHECKED bool find_receipt(const fetch_settings *s, const listed_file *file, receipt *found,
                          failure *why);
/* Whether the listed file, as far as its size and time tell, is the one of the receipt. */
bool receipt_matches(const receipt *r, const listed_file *file);

/* Removes the file from the cache, and leaves its receipt. */
CHECKED bool drop_from_cache(const fetch_settings *s, const listed_file *file, failure *why);
