/* Carries messages and progress from any thread to the caller's handlers. */
#pragma once

#include <pthread.h>

#include "base/failure.h"

typedef struct {
    ionturb_message_handler *on_message;
    ionturb_progress_handler *on_progress;
    void *message_user, *progress_user;
} handlers;

typedef struct {
    handlers to;
    bool wants_timings;
    pthread_mutex_t mutex; /* recursive */
} messenger;

void messenger_start(messenger *m, handlers to, bool wants_timings);
void tell(messenger *m, ionturb_message_kind kind, const char *format, ...) PRINTF(3, 4);
void tell_progress(messenger *m, size_t done, size_t total);
/* Reports the time since *since_s, which it moves up to now. */
void tell_timing(messenger *m, const char *subject, const char *stage, double *since_s);

/* Lines told between these two stay together. */
void messenger_hold(messenger *m);
void messenger_let_go(messenger *m);
