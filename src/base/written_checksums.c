#include "base/written_checksums.h"

#include <pthread.h>
#include <sys/stat.h>

#include "base/system.h"

enum { MOST_REMEMBERED = 1024 };

typedef struct {
    dev_t device;
    ino_t inode;
    int64_t size, modified_unix_ns;
    uint32_t crc32;
} written_file;

static struct {
    pthread_mutex_t mutex;
    written_file ring[MOST_REMEMBERED];
    size_t count;
} written = {.mutex = PTHREAD_MUTEX_INITIALIZER};

void remember_checksum(int descriptor, uint32_t crc32) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return;
    pthread_mutex_lock(&written.mutex);
    written.ring[written.count++ % MOST_REMEMBERED] = (written_file){
        status.st_dev, status.st_ino, status.st_size, system_modified_unix_ns(&status), crc32};
    pthread_mutex_unlock(&written.mutex);
}

/* Under the mutex. The newest, since a removed file's inode is used again. */
static const written_file *last_with_inode(const struct stat *status) {
    for (size_t age = 1; age <= MIN(written.count, MOST_REMEMBERED); age++) {
        const written_file *file = &written.ring[(written.count - age) % MOST_REMEMBERED];
        if (file->device == status->st_dev && file->inode == status->st_ino)
            return file;
    }
    return NULL;
}

bool recall_checksum(const char *name, uint32_t *crc32) {
    struct stat status;
    if (stat(name, &status) != 0)
        return false;
    pthread_mutex_lock(&written.mutex);
    const written_file *file = last_with_inode(&status);
    bool known = file && file->size == status.st_size &&
                 file->modified_unix_ns == system_modified_unix_ns(&status);
    if (known)
        *crc32 = file->crc32;
    pthread_mutex_unlock(&written.mutex);
    return known;
}
