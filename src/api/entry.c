#include "api/entry.h"

#include <pthread.h>

#include "base/memory.h"

static _Thread_local failure last_failure;
static locale_t plain_locale;

static void make_plain_locale(void) { plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0); }

entry enter(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_plain_locale);
    return (entry){uselocale(plain_locale), {IONTURB_ERROR_SYSTEM, "out of memory"}};
}

ionturb_status leave(entry *e, bool ok) {
    uselocale(e->outer);
    release_spare_memory();
    if (!ok)
        last_failure = e->why;
    return ok ? IONTURB_OK : e->why.status;
}

const char *ionturb_last_error(void) { return last_failure.message; }

const char *ionturb_version(void) { return IONTURB_VERSION; }
