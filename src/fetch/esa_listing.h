/* Asks ESA's server, over HTTPS or FTPS, what is in a folder. */
#pragma once

#include "fetch/listing.h"
#include "fetch/transfer.h"

typedef struct {
    listing files;
    /* The server would not list the names between these two. Both are "" in a whole listing. */
    char unlisted_after[NAME_SIZE], unlisted_before[NAME_SIZE];
} folder_content;

static inline void folder_content_free(folder_content *content) { listing_free(&content->files); }

/* After a failure, `met` tells a folder that is
 * missing or denied from other trouble. */
CHECKED bool list_esa_folder(server *s, const char *folder, folder_content *content, trouble *met,
                             failure *why);

path esa_download_url(const server *s, const char *file);
/* For server.probe_url. */
path esa_probe_url(const server *s);
