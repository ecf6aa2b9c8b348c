/* Preloaded into the command, so that tests choose when it dies and what its disk can do.
 * KILL_AT=N kills it before its Nth change to a folder. PLAIN_DISK=1 gives it a disk like FAT or
 * some network shares, with neither hard links nor an exchange of names. */
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/types.h>

static void count_change(void) {
    static atomic_long changes;
    const char *last = getenv("KILL_AT");
    if (last && ++changes == strtol(last, NULL, 10))
        raise(SIGKILL);
}

static int is_refused(int cause) {
    if (!getenv("PLAIN_DISK"))
        return 0;
    errno = cause;
    return 1;
}

#define REAL(function) (__extension__(__typeof__(&(function))) dlsym(RTLD_NEXT, #function))

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int rename(const char *from, const char *to) {
    count_change();
    return REAL(rename)(from, to);
}

int remove(const char *name) {
    count_change();
    return REAL(remove)(name);
}

int mkdir(const char *name, mode_t mode) {
    count_change();
    return REAL(mkdir)(name, mode);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    count_change();
    return is_refused(EPERM) ? -1 : REAL(linkat)(from_folder, from, to_folder, to, flags);
}

long syscall(long number, ...) {
    enum { MOST_ARGUMENTS = 6 };
    long a[MOST_ARGUMENTS];
    va_list arguments;
    va_start(arguments, number);
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        a[i] = va_arg(arguments, long);
    va_end(arguments);
    if (number == SYS_renameat2) {
        count_change();
        if (is_refused(EINVAL))
            return -1;
    }
    return REAL(syscall)(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
