/* All that differs between operating systems. Each function has a fallback in plain POSIX, which a
 * build with IONTURB_PORTABLE uses on Linux too, so that the tests run it. */
#pragma once

#include <locale.h>
#include <sys/stat.h>
#ifdef __APPLE__
#include <xlocale.h> /* uselocale */
#endif

#include "base/compiler.h"

/* ---- The machine ---- */

/* Those that this process may run on; at least 1. */
int system_core_count(void);

/* The memory that this process may use: the machine's, or less under a cgroup's limit (Slurm,
 * containers) or `ulimit -v`. */
uint64_t system_usable_memory_bytes(void);
/* The lowest limit of this process's cgroup and those above it, or UINT64_MAX. /proc and /sys are
 * looked for below `root`, which is "" outside the tests. */
uint64_t system_cgroup_limit_bytes(const char *root);

/* ---- Memory ---- */

size_t system_page_size(void);
/* Zeroed pages, for munmap; or NULL. `sparse`: few will be touched, so they may exceed memory. */
void *system_map_pages(size_t size, bool sparse);
void system_prefer_huge_pages(void *start, size_t size);
bool system_can_move_pages(void);
/* Puts the pages at `from`, with their content, in place of those at `to`, without copying. On
 * failure the pages at `from` stay, but those at `to` may be gone. */
CHECKED bool system_move_pages(void *from, void *to, size_t size);

/* Zeroes a password in a way that the compiler may not leave out. */
void system_wipe(void *secret, size_t size);

/* ---- Files ---- */

/* Swaps two files or folders in one step. False, with errno set and nothing changed, where the
 * system or the file system (NFS, Lustre) cannot. */
CHECKED bool system_exchange_names(const char *a, const char *b);

/* Copies what it can of a file's or folder's extended attributes. On Linux they hold its access
 * control lists; elsewhere this does nothing. */
void system_copy_attributes(const char *from, const char *to);

int64_t system_modified_unix_ns(const struct stat *status);

/* The system's file of trusted root certificates, or NULL. A libcurl that travels inside a Python
 * wheel knows only where the system that built it kept them. `root` is "" outside the tests. */
const char *system_trusted_roots(const char *root);
