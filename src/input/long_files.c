#include "input/long_files.h"

#include <limits.h>

#include "base/text.h"

static int last_day_of(const long_file *file) {
    return file->kind == KEPT_CONTAINER ? file->first.container_last_day : file->first.last_day;
}

static void forget_before(long_files *all, int day) {
    for (long_file **link = &all->first; *link;) {
        long_file *file = *link;
        if (file->users || last_day_of(file) >= day) {
            link = &file->next;
            continue;
        }
        *link = file->next;
        reading_free(&file->content);
        census_free(&file->days);
        opened_file_free(&file->opened);
        release(file->first.path);
        release(file);
    }
}

static bool serves(const long_file *file, const source *s, kept_kind kind) {
    if (file->kind != kind)
        return false;
    if (kind == KEPT_CONTAINER)
        return text_same(file->first.path, s->path);
    return same_data(&file->first, s) && file->first.name.kind->shape == s->name.kind->shape;
}

static long_file *find_or_add(long_files *all, const source *s, kept_kind kind, failure *why) {
    for (long_file *file = all->first; file; file = file->next)
        if (serves(file, s, kind))
            return file;
    long_file *file = allocate_zeroed(1, sizeof *file, why);
    char *path = file ? text_duplicate(s->path, why) : NULL;
    if (!path) {
        release(file);
        return NULL;
    }
    file->kind = kind;
    file->first = *s;
    file->first.path = path;
    file->next = all->first;
    pthread_mutex_init(&file->mutex, NULL);
    all->first = file;
    return file;
}

long_file *long_file_take(long_files *all, const source *s, kept_kind kind, failure *why) {
    pthread_mutex_lock(&all->mutex);
    forget_before(all, s->day);
    long_file *file = find_or_add(all, s, kind, why);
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
