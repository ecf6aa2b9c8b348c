#include "base/waiting.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/calendar.h"

bool pause_unless_cancelled(double seconds, const atomic_bool *cancelled) {
    for (double until = seconds_elapsed() + seconds; !cancelled || !*cancelled;) {
        if (seconds_elapsed() >= until)
            return true;
        nanosleep(&(struct timespec){0, 10000000}, NULL);
    }
    return false;
}

static bool is_still_named(int descriptor, const char *name) {
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && stat(name, &named) == 0 &&
           held.st_ino == named.st_ino && held.st_dev == named.st_dev;
}

int open_locked(const char *name, const atomic_bool *cancelled) {
    do {
        int descriptor = open(name, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor < 0)
            return -1;
        /* Some cluster file systems have no locks. There we go on without. */
        bool busy = flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        if (!busy && is_still_named(descriptor, name))
            return descriptor;
        close(descriptor);
    } while (pause_unless_cancelled(0.02, cancelled));
    errno = ECANCELED;
    return -1;
}
