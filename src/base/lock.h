/* Locks between processes and between threads. The kernel drops them when a process dies. */
#pragma once

#include "base/file.h"
#include "base/waiting.h"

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
