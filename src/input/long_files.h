/* A file of many days, such as a month from VirES, is read once and kept while its days are worked
 * on; a container of many files is kept open. Starting again for each day would take time that
 * grows with the square of their length. */
#pragma once

#include <pthread.h>

#include "input/census.h"
#include "input/source.h"

typedef enum { KEPT_RECORDS, KEPT_CONTAINER } kept_kind;

typedef struct long_file {
    kept_kind kind;
    source first; /* the one that it was first taken for; its path is our own copy */
    int users;    /* guarded by the list's mutex, as is `next` */
    struct long_file *next;

    pthread_mutex_t mutex; /* guards all below */
    bool tried;
    failure trouble; /* its status is IONTURB_OK if what is kept is there */
    reading content;
    census days;
    opened_file opened;
} long_file;

typedef struct {
    pthread_mutex_t mutex;
    long_file *first;
} long_files;
#define NO_LONG_FILES                                                                              \
    { PTHREAD_MUTEX_INITIALIZER, NULL }

/* Waits for sole use of that source's entry, which may be new. Whoever holds a container must take
 * nothing else. Days are worked on in rising order, so this also forgets the files that end before
 * the source's day. */
CHECKED long_file *long_file_take(long_files *all, const source *s, kept_kind kind, failure *why);
void long_file_give_back(long_files *all, long_file *file);
void long_files_free(long_files *all);
