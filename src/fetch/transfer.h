/* One download over HTTP(S) or FTPS, tried until its content passes a check. */
#pragma once

#include <stdatomic.h>

#include "base/file.h"
#include "base/messenger.h"
#include "fetch/credentials.h"
#include "fetch/settings.h"

/* For one thread. Fill in the first four. */
typedef struct {
    const fetch_settings *settings;
    const credentials *account; /* NULL unless it is FTPS */
    messenger *messages;
    const atomic_bool *cancelled;
    void *curl;
    long status;   /* of the last reply */
    bool refused;  /* the last failure was the server's "no such thing" */
    bool hopeless; /* the last failure will hit every other request too */
} connection;

void connection_free(connection *c);

typedef struct {
    const char *url;
    const char *subject;     /* for messages */
    const char *ftp_listing; /* "MLSD" or "NLST" */
    uint64_t most_bytes;
    /* The reply goes to one of these. A file starts with `preamble`, if there is one. */
    buffer *to_memory;
    output *to_file;
    const char *preamble;
    /* Unless it fails with IONTURB_ERROR_SYSTEM, a failed check is tried again. */
    bool (*check)(void *context, failure *why);
    void *context;
} request;

CHECKED bool transfer(connection *c, const request *r, failure *why);
