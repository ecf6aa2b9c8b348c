/* A climatology's results in a folder that may hold the user's files too.
 *
 * A hidden list has the checksum of each file that we put there. Only a file that is still what we
 * wrote is replaced or removed. New results are made in a hidden folder and then moved in; the list
 * holds both old and new meanwhile, so a kill at any moment leaves no file unaccounted for. */
#pragma once

#include "base/json.h"
#include "base/messenger.h"
#include "base/path.h"

typedef struct {
    path folder, staging;
    json_t *known; /* {relative name: [checksum, ...]} */
} own_files;

/* With the folder's lock held. Changes nothing. */
CHECKED bool own_files_open(own_files *own, const char *folder, failure *why);
/* Removes what is still staged. */
void own_files_free(own_files *own);

/* Fails if something else of that name is in the way. */
CHECKED bool own_files_check(const own_files *own, const char *name, failure *why);

/* Leaves `staging` empty, for new results to be written into. */
CHECKED bool own_files_begin(own_files *own, failure *why);
/* Puts what is staged in place of all our files. With `force`, others that are in the way move to
 * Previous/; without, they are a failure, and nothing changes. */
CHECKED bool own_files_install(own_files *own, bool force, messenger *messages, failure *why);
