/* A file of many days, such as a month from VirES, is read once and kept while its days are worked
 * on. Reading it again for each day would take time that grows with the square of its length. */
#pragma once

#include <pthread.h>

#include "input/source.h"

typedef struct long_file {
    char *path;
    int member, last_day;
    int users; /* guarded by the list's mutex, as is `next` */
    struct long_file *next;

    pthread_mutex_t mutex; /* guards all below */
    bool tried;
    failure trouble; /* its status is IONTURB_OK if the content is there */
    reading content;
} long_file;

typedef struct {
    pthread_mutex_t mutex;
    long_file *first;
} long_files;
#define NO_LONG_FILES                                                                              \
    { PTHREAD_MUTEX_INITIALIZER, NULL }

/* Waits for sole use of that source's entry, which may be new. Days are worked on in rising order,
 * so this also forgets the files that end before the source's day. */
CHECKED long_file *long_file_take(long_files *all, const source *s, failure *why);
void long_file_give_back(long_files *all, long_file *file);
void long_files_free(long_files *all);
