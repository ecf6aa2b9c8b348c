/* Waits that can be cancelled. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* False if it was cancelled. */
bool pause_unless_cancelled(double seconds, const atomic_bool *cancelled);

/* Creates the file if need be and waits for sole use of it. The holder may rename or remove it.
 * Returns a descriptor, or -1 with errno set: ECANCELED once `*cancelled` (or NULL) is true. */
int open_locked(const char *name, const atomic_bool *cancelled);
