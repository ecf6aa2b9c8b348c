/* Brings one product of one satellite-day into the cache, from whichever service the settings name.
 * Several threads may share a fetcher. */
#pragma once

#include "fetch/esa_search.h"
#include "fetch/receipt.h"
#include "fetch/vires.h"

typedef struct {
    const fetch_settings *settings;
    credentials account;
    server remote;
    esa_search esa;
    vires_client vires;
    atomic_bool said_linked;
} fetcher;

/* Call fetcher_free even if it fails. */
CHECKED bool fetcher_start(fetcher *f, const fetch_settings *settings, messenger *messages,
                           const atomic_bool *cancelled, failure *why);
void fetcher_free(fetcher *f);

enum { REASON_SIZE = 400 };

/* The files end up at cache_path_of. If there are none, `reason` says why. */
CHECKED bool fetch_product(fetcher *f, const product *kind, satellite_day id, listing *files,
                           char reason[REASON_SIZE], failure *why);

/* Once a file has been used. What lies behind a link is dropped only if this run put it there. */
void drop_download(fetcher *f, const listed_file *file);

bool was_dropped(const fetcher *f, const product *kind, satellite_day id);
/* Adds the receipts of the files that fetch_product would give, without downloading them. False if
 * one of them is new to the cache, or the server cannot tell. */
CHECKED bool recall_product(fetcher *f, const product *kind, satellite_day id, receipts *inputs);

/* Checks an address from the user, and leaves it without a closing slash. */
CHECKED bool normalise_server(service from, const char *given, path *address, failure *why);
