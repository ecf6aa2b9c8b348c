#include "base/messenger.h"

#include <stdarg.h>

#include "base/calendar.h"
#include "base/text.h"

void messenger_start(messenger *m, handlers to, bool wants_timings) {
    *m = (messenger){.to = to, .wants_timings = wants_timings};
    pthread_mutexattr_t recursive;
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&m->mutex, &recursive);
    pthread_mutexattr_destroy(&recursive);
}

void messenger_hold(messenger *m) { pthread_mutex_lock(&m->mutex); }

void messenger_let_go(messenger *m) { pthread_mutex_unlock(&m->mutex); }

void tell(messenger *m, ionturb_message_kind kind, const char *format, ...) {
    if (!m->to.on_message)
        return;
    char line[2 * MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    text_make_printable(line);
    messenger_hold(m);
    m->to.on_message(m->to.message_user, kind, line);
    messenger_let_go(m);
}

void tell_progress(messenger *m, size_t done, size_t total) {
    messenger_hold(m);
    if (m->to.on_progress)
        m->to.on_progress(m->to.progress_user, done, total);
    messenger_let_go(m);
}

void tell_timing(messenger *m, const char *subject, const char *stage, double *since_s) {
    double now_s = seconds_elapsed();
    if (m->wants_timings)
        tell(m, IONTURB_MESSAGE_TIMING, "%s %s: %.1f ms", subject, stage, (now_s - *since_s) * 1e3);
    *since_s = now_s;
}
