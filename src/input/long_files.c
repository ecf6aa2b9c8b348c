#include "input/long_files.h"

#include <limits.h>

#include "base/text.h"

static void forget_before(long_files *all, int day) {
    for (long_file **link = &all->first; *link;) {
        long_file *file = *link;
        if (file->users || file->last_day >= day) {
            link = &file->next;
            continue;
        }
        *link = file->next;
        reading_free(&file->content);
        release(file->path);
        release(file);
    }
}

static long_file *find_or_add(long_files *all, const source *s, failure *why) {
    for (long_file *file = all->first; file; file = file->next)
        if (file->member == s->member && text_same(file->path, s->path))
            return file;
    long_file *file = allocate_zeroed(1, sizeof *file, why);
    if (!file || !(file->path = text_duplicate(s->path, why))) {
        release(file);
        return NULL;
    }
    file->member = s->member;
    file->last_day = s->last_day;
    file->next = all->first;
    pthread_mutex_init(&file->mutex, NULL);
    return all->first = file;
}

long_file *long_file_take(long_files *all, const source *s, failure *why) {
    pthread_mutex_lock(&all->mutex);
    forget_before(all, s->day);
    long_file *file = find_or_add(all, s, why);
    if (file)
        file->users++;
    pthread_mutex_unlock(&all->mutex);
    if (file)
        pthread_mutex_lock(&file->mutex);
    return file;
}

void long_file_give_back(long_files *all, long_file *file) {
    pthread_mutex_unlock(&file->mutex);
    pthread_mutex_lock(&all->mutex);
    file->users--;
    pthread_mutex_unlock(&all->mutex);
}

void long_files_free(long_files *all) { forget_before(all, INT_MAX); }
