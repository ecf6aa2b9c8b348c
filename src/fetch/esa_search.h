/* Finds a day's files on ESA's server. Names are never guessed: folders are listed, and a listing
 * is kept for the run and, in the cache, for a day. Several threads may share a search. */
#pragma once

#include "fetch/esa_listing.h"

/* Start from {s, PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    server *s;
    pthread_mutex_t mutex; /* guards the list, but not its folders */
    struct esa_folder *folders;
} esa_search;

void esa_search_free(esa_search *search);

typedef struct {
    listing files;  /* none if the server lacks the day */
    path folder;    /* that holds them */
    failure denial; /* of a folder that might have had the day; its status is IONTURB_OK if none */
    char unplaced[NAME_SIZE]; /* a name that might be of the day, but could not be told to be */
} esa_finding;

static inline void esa_finding_free(esa_finding *found) { listing_free(&found->files); }

/* `insist`: do not trust the listings of earlier runs. */
CHECKED bool find_on_esa(esa_search *search, const product_name *like, int day, bool insist,
                         esa_finding *found, failure *why);
