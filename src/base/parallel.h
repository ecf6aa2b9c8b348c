/* Parallel loops that nest. All loops of one call into the library share one budget of threads:
 * a loop borrows whatever is spare, also midway, and gives it back. No thread outlives its loop,
 * so a process may fork between calls. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "base/failure.h"

enum { MOST_THREADS = 256 };

typedef struct {
    atomic_int spare;
    int size;
    const atomic_bool *cancelled; /* may be NULL */
} team;

int available_cores(void);
void team_start(team *workers, int threads, const atomic_bool *cancelled);

/* Items start in rising order. After a failure no more start, and `why` tells of the lowest item
 * that failed, so the message does not depend on the thread count. */
typedef bool task(void *context, size_t item, failure *why);
CHECKED bool parallel_for(team *workers, size_t count, task *work, void *context, failure *why);
/* The same, with at most `width` items under way at once. */
CHECKED bool parallel_for_at_most(team *workers, int width, size_t count, task *work, void *context,
                                  failure *why);

/* As parallel_for, for work that must not be left half done: cancelling does not stop it. */
CHECKED bool parallel_to_the_end(team *workers, size_t count, task *work, void *context,
                                 failure *why);

/* For work on arrays that cannot fail, in stretches of at most STRETCH elements. */
enum { STRETCH = 8192 };
typedef void stretch_task(void *context, size_t first, size_t count);
CHECKED bool parallel_stretches(team *workers, size_t count, stretch_task *work, void *context,
                                failure *why);

/* Locks the mutex. While this thread waits, the holder's loops may use its core. */
void lock_and_lend_core(team *workers, pthread_mutex_t *mutex);

/* Starts a thread in the caller's locale, with a stack of known size. */
CHECKED bool start_thread(pthread_t *thread, void *(*function)(void *), void *argument);
