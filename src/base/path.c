#include "base/path.h"

#include <errno.h>
#include <ftw.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"

path path_format(const char *format, ...) {
    path result;
    va_list values;
    va_start(values, format);
    vsnprintf(result.text, sizeof result.text, format, values);
    va_end(values);
    return result;
}

path path_join(const char *folder, const char *name) {
    if (text_same(folder, "."))
        return path_format("%s", name);
    return path_format("%s%s%s", folder, text_ends_ignoring_case(folder, "/") ? "" : "/", name);
}

const char *path_name(const char *file) {
    const char *slash = strrchr(file, '/');
    return slash ? slash + 1 : file;
}

path path_parent(const char *file) {
    int length = (int)(path_name(file) - file);
    return length ? path_format("%.*s", MAX(length - 1, 1), file) : path_format(".");
}

bool is_folder(const char *name) {
    struct stat status;
    return stat(name, &status) == 0 && S_ISDIR(status.st_mode);
}

int64_t file_size(const char *name) {
    struct stat status;
    return stat(name, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

bool make_folder(const char *folder, failure *why) {
    if (is_folder(folder))
        return true;
    path part = path_format("%s/", folder);
    for (char *slash = part.text; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        if (mkdir(part.text, 0777) != 0) {
            int cause = errno;
            if (!is_folder(part.text)) {
                errno = cause;
                return FAIL_ERRNO(why, part.text, "make the folder");
            }
        }
        *slash = '/';
    }
    return true;
}

static int remove_entry(const char *name, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(name) != 0 && errno != ENOENT;
}

bool remove_tree(const char *name) {
    return nftw(name, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0 || errno == ENOENT;
}
