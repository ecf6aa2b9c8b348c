/* For a product whose records have to be worked out from all of a day's files together, as those of
 * a GPS receiver are from its observations and from orbits. */
#pragma once

#include "input/loader.h"

typedef struct {
    const satellite *satellite; /* NULL if the file does not tell it */
    int64_t first_us, last_us;
    bool is_companion; /* it serves every day of the product that it overlaps, and founds none */
} file_extent;

typedef struct {
    const product *product;
    bool (*recognises)(bytes start); /* of at most LOADED_PART bytes */
    /* On failure, it leaves the extent as far as it got: those days are then spoilt. */
    bool (*survey)(bytes content, const char *file_name, file_extent *out, failure *why);
    /* Companions come last. The records may be of any order. */
    bool (*load)(const loader *l, const source_list *sources, records *out, notices *notes,
                 failure *why);
    /* For `info`. May be NULL. */
    bool (*print)(bytes content, FILE *out, failure *why);
} day_reader;

/* Ends with NULL. */
extern const day_reader *const DAY_READERS[];

/* NULL if there is none, here and below. */
static inline const day_reader *day_reader_of_bytes(bytes content) {
    bytes start = {content.data, MIN(content.size, LOADED_PART)};
    const day_reader *const *r = DAY_READERS;
    while (*r && !(*r)->recognises(start))
        r++;
    return *r;
}

static inline const day_reader *day_reader_of_product(const product *p) {
    const day_reader *const *r = DAY_READERS;
    while (*r && (*r)->product != p)
        r++;
    return *r;
}
