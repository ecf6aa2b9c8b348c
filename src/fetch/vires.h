/* VirES's HAPI service. A day is one request, kept in the cache as CSV under a header line. Several
 * threads may share a client. */
#pragma once

#include "fetch/listing.h"
#include "fetch/transfer.h"

/* Start from {s, PTHREAD_MUTEX_INITIALIZER}. */
typedef struct {
    server *s;
    pthread_mutex_t mutex; /* guards the list */
    struct vires_dataset *datasets;
    atomic_bool said_unchecked;
} vires_client;

void vires_client_free(vires_client *v);
/* For server.probe_url. */
path vires_probe_url(const server *s);

/* `refusal` gets the server's words if it has no such dataset. */
CHECKED bool fetch_from_vires(vires_client *v, const product_name *like, int day, listing *files,
                              failure *refusal, failure *why);

/* Whether the server has records of that day which are not in `had`: cached or dropped files. */
CHECKED bool vires_has_more(vires_client *v, const product_name *like, int day, const listing *had,
                            bool *has_more, failure *why);
