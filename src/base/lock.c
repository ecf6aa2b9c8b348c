#include "base/lock.h"

#include <errno.h>
#include <unistd.h>

bool file_lock_beside(file_lock *lock, const char *target, const atomic_bool *cancelled,
                      failure *why) {
    path folder = path_parent(target);
    if (!make_folder(folder.text, why))
        return false;
    lock->name = path_format("%s/.%s.lock", folder.text, path_name(target));
    lock->descriptor = open_locked(lock->name.text, cancelled);
    lock->held = lock->descriptor >= 0;
    if (!lock->held)
        return errno == ECANCELED ? FAIL_CANCELLED(why)
                                  : FAIL_ERRNO(why, folder.text, "write in this folder");
    return true;
}

void file_lock_free(file_lock *lock) {
    if (lock->held) {
        unlink(lock->name.text);
        close(lock->descriptor);
    }
    lock->held = false;
}
