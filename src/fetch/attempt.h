/* One try at a download with libcurl, and what kind of trouble it met. */
#pragma once

#include <stdatomic.h>

#include "base/file.h"
#include "fetch/credentials.h"
#include "fetch/settings.h"

typedef enum {
    TROUBLE_NONE,
    TROUBLE_BAD_REPLY,   /* cut, stalled or wrong; the next may be good */
    TROUBLE_UNREACHABLE, /* no connection */
    TROUBLE_UNAVAILABLE, /* the server says that it is out of service */
    TROUBLE_CROWDED,     /* it takes no more connections */
    TROUBLE_MISSING,     /* it has no such thing */
    TROUBLE_DENIED,      /* it will not say */
    TROUBLE_REFUSED,     /* it does not take the request as it is put */
    TROUBLE_HOPELESS,    /* every other request would meet it too: a wrong password */
    TROUBLE_HERE         /* our disk or memory, or an interrupt */
} trouble;

typedef struct {
    trouble met;
    bool answered;
    bool truncated;       /* an FTP server says that it left entries out of a listing */
    double asked_pause_s; /* Retry-After */
} outcome;

typedef struct {
    const char *url;
    const char *subject;     /* for messages */
    const char *ftp_listing; /* the command that lists a folder */
    uint64_t most_bytes;
    /* The reply goes to one of these. A file starts with `preamble`, if there is one. */
    buffer *to_memory;
    output *to_file;
    const char *preamble;
    /* May be NULL. Unless it fails with IONTURB_ERROR_SYSTEM, a failed check is tried again. */
    bool (*check)(void *context, failure *why);
    void *context;
} request;

/* What all requests to one server have in common. */
typedef struct {
    const fetch_settings *settings;
    const credentials *account; /* NULL unless it is FTPS */
    const atomic_bool *cancelled;
} client;

/* A connection stays open between requests, and serves one thread at a time. NULL without memory.
 */
typedef void connection;
connection *connection_open(void);
void connection_close(connection *c);

/* Does not run the request's check. `why` is set unless it met TROUBLE_NONE. */
outcome attempt(const client *who, connection *c, const request *r, failure *why);
