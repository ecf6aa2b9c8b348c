/* Brings one product of one satellite-day into the cache. Several threads may share a fetcher,
 * each with its own connection. */
#pragma once

#include "base/json.h"
#include "fetch/cache.h"
#include "fetch/transfer.h"

enum { ESA_TREES = 2 }; /* Latest_baselines, then Entire_mission_data */

/* What this run knows of one of ESA's folders, or of one HAPI dataset. */
typedef struct {
    const product *kind;
    const satellite *satellite;
    int tree;
    pthread_mutex_t mutex;
    bool loaded, current; /* current: the server was asked in this run */
    failure trouble;      /* from that request */
    bool refused;
    listing files;
    json_t *hapi_info;
} remote_folder;

typedef struct {
    const fetch_settings *settings;
    path server;
    credentials account;
    LIST(remote_folder) folders;
    pthread_mutex_t mutex; /* guards all below */
    bool reached;
    failure hopeless; /* once set, every request fails with it at once */
    uint64_t downloaded_bytes;
} fetcher;

CHECKED bool fetcher_start(fetcher *f, const fetch_settings *settings, messenger *messages,
                           failure *why);
void fetcher_free(fetcher *f);
connection fetcher_connect(const fetcher *f, messenger *messages, const atomic_bool *cancelled);

enum { REASON_SIZE = 240 };

/* The files end up at cache_path_of. If there are none, `reason` says why. */
CHECKED bool fetch_product(fetcher *f, connection *c, const product *kind, satellite_day id,
                           listing *files, char reason[REASON_SIZE], failure *why);

/* Checks an address from the user, and leaves it without a closing slash. */
CHECKED bool normalise_server(service from, const char *given, path *server, failure *why);

/* For the clients. */
CHECKED bool fetch_from_esa(fetcher *f, connection *c, const product_name *like, int day,
                            listing *files, failure *why);
CHECKED bool fetch_from_vires(fetcher *f, connection *c, const product_name *like, int day,
                              listing *files, failure *why);
remote_folder *folder_of(fetcher *f, const product_name *like, int tree);
/* As transfer, but remembers a hopeless failure: a wrong password is sent only once. */
CHECKED bool fetcher_transfer(fetcher *f, connection *c, const request *r, failure *why);
