/* Locks between processes and between threads. The kernel drops them when a process dies. */
#pragma once

#include <stdatomic.h>

#include "base/file.h"

/* Creates the file if need be and waits for sole use of it. The holder may rename or remove it.
 * Returns a descriptor, or -1 with errno set: ECANCELED once `*cancelled` (or NULL) is true. */
int open_locked(const char *name, const atomic_bool *cancelled);

/* A lock file that is removed when it is freed. */
typedef struct {
    path name;
    int descriptor;
    bool held;
} file_lock;
/* Guards the file or folder `target` by .NAME.lock beside it. */
CHECKED bool file_lock_beside(file_lock *lock, const char *target, const atomic_bool *cancelled,
                              failure *why);
void file_lock_free(file_lock *lock);

/* False if it was cancelled. */
bool pause_unless_cancelled(double seconds, const atomic_bool *cancelled);
