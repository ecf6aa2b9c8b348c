/* All of the library's own memory. Large blocks are whole pages (see pages.h), so a long run's
 * memory cannot creep up by fragmentation. */
#pragma once

#include "base/failure.h"

/* NULL on failure. `why` may be NULL. */
CHECKED void *allocate(size_t count, size_t size, failure *why);
CHECKED void *allocate_zeroed(size_t count, size_t size, failure *why);
/* Zeroed, for a large block of which little will be touched. */
CHECKED void *allocate_sparse(size_t count, size_t size, failure *why);
/* On failure the old block stays valid. */
CHECKED void *reallocate(void *block, size_t count, size_t size, failure *why);
void release(void *block);
void release_at(void *address_of_pointer);
/* Released blocks are kept to be used again. This returns them to the system. */
void release_spare_memory(void);

/* OWNED double *x = allocate(...); is released on every way out of the block. */
#define OWNED __attribute__((cleanup(release_at)))

/* A growing array. Release `items` when done. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }
#define LIST_ADD(list, item, why)                                                                  \
    (list_make_room(&(list)->items, (list)->count, &(list)->capacity, sizeof *(list)->items,       \
                    why) &&                                                                        \
     ((list)->items[(list)->count++] = (item), true))
#define LIST_SORT(list, compare)                                                                   \
    ((list)->count ? qsort((list)->items, (list)->count, sizeof *(list)->items, compare) : (void)0)

CHECKED bool list_make_room(void *address_of_items, size_t count, size_t *capacity, size_t size,
                            failure *why);
