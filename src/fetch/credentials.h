/* The FTPS account. It goes to libcurl and nowhere else: no message shows any part of it. */
#pragma once

#include "base/failure.h"

typedef struct {
    char user[256], password[256]; /* empty: libcurl looks in .netrc */
    const char *origin;            /* for messages */
} credentials;

/* The first of: that file (or NULL); IONTURB_USER and IONTURB_PASSWORD; User_credentials.txt in the
 * working folder; .netrc. */
CHECKED bool find_credentials(const char *file, credentials *found, failure *why);
/* Cuts up `text`. */
CHECKED bool parse_credentials(char *text, credentials *found, failure *why);
