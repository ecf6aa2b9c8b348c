#include "store/tree.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/system.h"
#include "base/text.h"

enum { NS_PER_SECOND = 1000000000, PERMISSION_BITS = 07777 };

void tree_free(tree *entries) {
    for (size_t i = 0; i < entries->count; i++)
        release(entries->items[i].name);
    release_at(&entries->items);
}

static bool add_entry(const char *root, const char *name, tree *entries, failure *why) {
    tree_entry entry = {0};
    path file = path_join(root, name);
    if (lstat(file.text, &entry.status) != 0)
        return errno == ENOENT || FAIL_ERRNO(why, file.text, "read it");
    entry.name = text_duplicate(name, why);
    if (entry.name && LIST_ADD(entries, entry, why))
        return true;
    release(entry.name);
    return false;
}

static int is_below(const struct dirent *entry) {
    return !text_same(entry->d_name, ".") && !text_same(entry->d_name, "..");
}

static bool add_children(const char *root, const char *folder, tree *entries, failure *why) {
    struct dirent **children = NULL;
    path whole = path_join(root, folder);
    int count = scandir(whole.text, &children, is_below, NULL);
    if (count < 0)
        return FAIL_ERRNO(why, whole.text, "read the folder");
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && add_entry(root, path_join(folder, children[i]->d_name).text, entries, why);
        free(children[i]);
    }
    free(children);
    return ok;
}

/* A folder's end sorts before any letter, so that what it holds follows it at once. */
static int rank_of(char letter) { return letter == '/' ? 1 : letter ? 2 + (uint8_t)letter : 0; }

static int compare_entries(const void *first, const void *second) {
    const char *a = ((const tree_entry *)first)->name, *b = ((const tree_entry *)second)->name;
    size_t same = 0;
    while (a[same] && a[same] == b[same])
        same++;
    return COMPARE(rank_of(a[same]), rank_of(b[same]));
}

bool list_tree(const char *root, tree *entries, failure *why) {
    if (!add_children(root, ".", entries, why))
        return false;
    for (size_t i = 0; i < entries->count; i++) { /* the list grows meanwhile */
        size_t before = entries->count;
        if (S_ISDIR(entries->items[i].status.st_mode) &&
            !add_children(root, entries->items[i].name, entries, why))
            return false;
        entries->items[i].children = entries->count - before;
    }
    LIST_SORT(entries, compare_entries);
    return true;
}

void copy_permissions(const char *from, const struct stat *status, const char *to) {
    if (chown(to, status->st_uid, status->st_gid) != 0) /* only root may give a file away */
        (void)!chown(to, (uid_t)-1, status->st_gid);
    system_copy_attributes(from, to);
    chmod(to, status->st_mode & PERMISSION_BITS);
}

void copy_time_of_change(const struct stat *status, const char *to) {
    int64_t unix_ns = system_modified_unix_ns(status);
    const struct timespec accessed = {.tv_nsec = UTIME_OMIT};
    const struct timespec modified = {unix_ns / NS_PER_SECOND, unix_ns % NS_PER_SECOND};
    utimensat(AT_FDCWD, to, (const struct timespec[]){accessed, modified}, AT_SYMLINK_NOFOLLOW);
}

static bool write_piece(void *out, bytes piece, failure *why) {
    return output_write(out, piece, why);
}

static bool copy_content(const char *from, const char *to, failure *why) {
    SCOPED(output) out = {0};
    return output_open(&out, to, why) && read_file_in_pieces(from, write_piece, &out, why) &&
           output_commit(&out, why);
}

static bool copy_link(const char *from, const char *to, failure *why) {
    path target = {{0}};
    return (readlink(from, target.text, sizeof target.text - 1) >= 0 &&
            symlink(target.text, to) == 0) ||
           FAIL_ERRNO(why, from, "keep this link");
}

static bool copy_entry(const char *from, const char *to, failure *why) {
    struct stat status;
    if (lstat(from, &status) != 0)
        return FAIL_ERRNO(why, from, "read it");
    if (S_ISLNK(status.st_mode))
        return copy_link(from, to, why);
    bool copied = S_ISFIFO(status.st_mode)
                      ? mkfifo(to, S_IRUSR | S_IWUSR) == 0 || FAIL_ERRNO(why, from, "keep it")
                      : copy_content(from, to, why);
    if (copied) {
        copy_permissions(from, &status, to);
        copy_time_of_change(&status, to);
    }
    return copied;
}

bool link_or_copy(const char *from, const char *to, failure *why) {
    return make_folder(path_parent(to).text, why) &&
           (linkat(AT_FDCWD, from, AT_FDCWD, to, 0) == 0 || copy_entry(from, to, why));
}

bool remove_tree_by_force(const char *root) {
    SCOPED(tree) entries = {0};
    failure ignored;
    struct stat status;
    if (remove_tree(root))
        return true;
    if (lstat(root, &status) != 0 || !S_ISDIR(status.st_mode))
        return false;
    (void)!list_tree(root, &entries, &ignored);
    for (size_t i = 0; i < entries.count; i++)
        if (S_ISDIR(entries.items[i].status.st_mode))
            chmod(path_join(root, entries.items[i].name).text, S_IRWXU);
    return remove_tree(root);
}
