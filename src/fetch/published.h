/* A text file that somebody publishes and keeps up to date, from disk or through the cache. */
#pragma once

#include "fetch/transfer.h"

typedef struct {
    const char *what;    /* "Kp" */
    const char *option;  /* that names another origin: "--kp-file" */
    const char *section; /* of the cache */
    /* May cut up `text`. A download is kept only if this accepts it. */
    bool (*parse)(char *text, void *context, failure *why);
    void *context;
} text_reader;

/* Fills in `s` for read_published; free it with server_free. Publishers are not waited for. */
void start_publisher(server *s, const fetch_settings *settings, messenger *messages,
                     const atomic_bool *cancelled);

bool is_url(const char *origin);

/* In any usual encoding, gzipped or not. */
CHECKED bool read_plain_or_gzipped(const char *file, buffer *text, failure *why);

/* `origin` is a file or a URL. A download serves for a day, and longer, with a warning, if the
 * server cannot give a newer one. One that it does not have gives IONTURB_ERROR_NO_DATA. */
CHECKED bool read_published(server *s, const char *origin, const text_reader *reader, failure *why);
