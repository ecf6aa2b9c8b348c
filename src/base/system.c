#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__linux__) && !defined(IONTURB_PORTABLE)
#define LINUX_CALLS
#include <sys/syscall.h>
#include <sys/xattr.h>
#elif defined(__APPLE__) && !defined(IONTURB_PORTABLE)
#define MACOS_CALLS
#endif

/* ---- The machine ---- */

int system_core_count(void) {
#ifdef LINUX_CALLS
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return (int)CLAMP(online, 1, INT_MAX);
}

/* A file that is absent, or says "max", sets no limit. */
static uint64_t limit_in_file(const char *folder, const char *name) {
    char file_name[PATH_MAX], text[32] = "", *end = NULL;
    if (snprintf(file_name, sizeof file_name, "%s/%s", folder, name) >= (int)sizeof file_name)
        return UINT64_MAX;
    FILE *file = fopen(file_name, "re");
    if (!file)
        return UINT64_MAX;
    bool has_line = fgets(text, sizeof text, file) != NULL;
    fclose(file);
    uint64_t limit = strtoull(text, &end, 10);
    return has_line && end != text ? limit : UINT64_MAX;
}

/* Slurm limits the job, some levels above the task; a container sees only the top folder. */
static uint64_t lowest_limit_upwards(const char *root, const char *mount, const char *group,
                                     const char *name) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, group) >= (int)sizeof folder)
        return UINT64_MAX;
    char *below_mount = folder + strlen(root) + strlen(mount);
    uint64_t lowest = limit_in_file(folder, name);
    for (char *slash; (slash = strrchr(below_mount, '/'));) {
        *slash = '\0';
        uint64_t limit = limit_in_file(folder, name);
        lowest = MIN(lowest, limit);
    }
    return lowest;
}

/* A line of /proc/self/cgroup is "number:controllers:group". Version 2 names no controllers. */
static uint64_t limit_of_membership(const char *root, char *line) {
    line[strcspn(line, "\n")] = '\0';
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    const char *group = line;
    if (!group)
        return UINT64_MAX;
    if (!*controllers) {
        uint64_t killed = lowest_limit_upwards(root, "/sys/fs/cgroup", group, "memory.max");
        uint64_t slowed = lowest_limit_upwards(root, "/sys/fs/cgroup", group, "memory.high");
        return MIN(killed, slowed);
    }
    while (controllers)
        if (strcmp(strsep(&controllers, ","), "memory") == 0)
            return lowest_limit_upwards(root, "/sys/fs/cgroup/memory", group,
                                        "memory.limit_in_bytes");
    return UINT64_MAX;
}

uint64_t system_cgroup_limit_bytes(const char *root) {
    char name[PATH_MAX], line[PATH_MAX];
    snprintf(name, sizeof name, "%s/proc/self/cgroup", root);
    FILE *memberships = fopen(name, "re");
    uint64_t lowest = UINT64_MAX;
    if (!memberships)
        return lowest;
    while (fgets(line, sizeof line, memberships)) {
        uint64_t limit = limit_of_membership(root, line);
        lowest = MIN(lowest, limit);
    }
    fclose(memberships);
    return lowest;
}

uint64_t system_usable_memory_bytes(void) {
    uint64_t usable = system_cgroup_limit_bytes("");
    long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        usable = MIN(usable, (uint64_t)pages * system_page_size());
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur != RLIM_INFINITY)
        usable = MIN(usable, (uint64_t)addresses.rlim_cur);
    return usable;
}

/* ---- Memory ---- */

size_t system_page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }

void *system_map_pages(size_t size, bool sparse) {
    int flags = MAP_PRIVATE | MAP_ANON;
#ifdef LINUX_CALLS
    if (sparse)
        flags |= MAP_NORESERVE;
#else
    (void)sparse;
#endif
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

#ifdef LINUX_CALLS

void system_prefer_huge_pages(void *start, size_t size) { madvise(start, size, MADV_HUGEPAGE); }

bool system_can_move_pages(void) { return true; }

bool system_move_pages(void *from, void *to, size_t size) {
    return mremap(from, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED;
}

#else

void system_prefer_huge_pages(void *start, size_t size) {
    (void)start;
    (void)size;
}

bool system_can_move_pages(void) { return false; }

bool system_move_pages(void *from, void *to, size_t size) {
    (void)from;
    (void)to;
    (void)size;
    return false;
}

#endif

void system_wipe(void *secret, size_t size) {
    volatile unsigned char *byte = secret;
    for (size_t i = 0; i < size; i++)
        byte[i] = 0;
}

/* ---- Files ---- */

bool system_exchange_names(const char *a, const char *b) {
#if defined(LINUX_CALLS)
    enum { EXCHANGE = 1 << 1 }; /* RENAME_EXCHANGE: musl has neither it nor renameat2 */
    return syscall(SYS_renameat2, AT_FDCWD, a, AT_FDCWD, b, EXCHANGE) == 0;
#elif defined(MACOS_CALLS)
    return renamex_np(a, b, RENAME_SWAP) == 0;
#else
    (void)a;
    (void)b;
    errno = ENOTSUP;
    return false;
#endif
}

void system_copy_attributes(const char *from, const char *to) {
#ifdef LINUX_CALLS
    enum { LARGEST = 64 << 10 }; /* the kernel's limit, for the list and for one value */
    char *names = malloc((size_t)2 * LARGEST);
    ssize_t length = names ? llistxattr(from, names, LARGEST) : 0;
    for (ssize_t at = 0; at < length; at += (ssize_t)strlen(names + at) + 1) {
        char *value = names + LARGEST;
        ssize_t size = lgetxattr(from, names + at, value, LARGEST);
        if (size >= 0)
            lsetxattr(to, names + at, value, (size_t)size, 0);
    }
    free(names);
#else
    (void)from;
    (void)to;
#endif
}

int64_t system_modified_unix_ns(const struct stat *status) {
#ifdef __APPLE__
    struct timespec modified = status->st_mtimespec;
#else
    struct timespec modified = status->st_mtim;
#endif
    /* Unsigned, because a file may claim any year. */
    return (int64_t)((uint64_t)modified.tv_sec * 1000000000 + (uint64_t)modified.tv_nsec);
}

const char *system_trusted_roots(const char *root) {
    static const char *const USUAL[] = {
        "/etc/ssl/certs/ca-certificates.crt",                /* Debian, Ubuntu, Alpine, Arch */
        "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", /* Red Hat, Fedora */
        "/etc/pki/tls/certs/ca-bundle.crt",                  /* older Red Hat */
        "/etc/ssl/ca-bundle.pem",                            /* SUSE */
        "/etc/ssl/cert.pem"};                                /* macOS, the BSDs */
    for (size_t i = 0; i < COUNT_OF(USUAL); i++) {
        char name[PATH_MAX];
        struct stat status;
        snprintf(name, sizeof name, "%s%s", root, USUAL[i]);
        if (stat(name, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0)
            return USUAL[i];
    }
    return NULL;
}
