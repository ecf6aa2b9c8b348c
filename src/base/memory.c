#include "base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/pages.h"

#ifdef IONTURB_SANITIZE /* the sanitizers watch only malloc */
#define SMALLEST_MAPPING SIZE_MAX
#else
#define SMALLEST_MAPPING ((size_t)1 << 20)
#endif

enum { CACHE_LINE = 64 };

/* It stands before each block. */
typedef struct {
    _Alignas(max_align_t) size_t size; /* as asked for */
    size_t mapped_size;                /* 0 for a block from malloc */
    page_kind kind;
} header;

static header *map_block(size_t size, page_kind kind) {
    /* Columns that all began on a page boundary would fight over the same cache sets. */
    static atomic_uint turn;
    size_t stagger = (size_t)CACHE_LINE * (1 + atomic_fetch_add(&turn, 5) % 63);
    size_t mapped_size = pages_round_up(stagger + size);
    char *start = pages_take(mapped_size, kind);
    if (!start)
        return NULL;
    header *head = (header *)(start + stagger) - 1;
    *head = (header){size, mapped_size, kind};
    return head;
}

static header *malloc_block(size_t size, page_kind kind) {
    size_t whole = sizeof(header) + size;
    header *head = kind == PAGES_ANY_CONTENT ? malloc(whole) : calloc(1, whole);
    if (head)
        *head = (header){.size = size};
    return head;
}

static void *out_of_memory(failure *why) {
    if (why)
        (void)FAIL_MEMORY(why);
    return NULL;
}

static void *allocate_block(size_t count, size_t size, page_kind kind, failure *why) {
    if (size && count > SIZE_MAX / 2 / size)
        return out_of_memory(why);
    size *= count;
    header *head = size >= SMALLEST_MAPPING ? map_block(size, kind) : malloc_block(size, kind);
    return head ? head + 1 : out_of_memory(why);
}

void *allocate(size_t count, size_t size, failure *why) {
    return allocate_block(count, size, PAGES_ANY_CONTENT, why);
}

void *allocate_zeroed(size_t count, size_t size, failure *why) {
    return allocate_block(count, size, PAGES_ZEROED, why);
}

void *allocate_sparse(size_t count, size_t size, failure *why) {
    return allocate_block(count, size, PAGES_SPARSE, why);
}

void *reallocate(void *block, size_t count, size_t size, failure *why) {
    void *moved = allocate(count, size, why);
    if (moved && block) {
        memcpy(moved, block, MIN(((header *)block - 1)->size, count * size));
        release(block);
    }
    return moved;
}

void release(void *block) {
    if (!block)
        return;
    header *head = (header *)block - 1;
    if (head->mapped_size)
        pages_give_back((char *)head - (uintptr_t)head % HUGE_PAGE, head->mapped_size, head->kind);
    else
        free(head);
}

void release_spare_memory(void) { pages_drop_spare(); }

void release_at(void *address_of_pointer) {
    void *block = NULL;
    memcpy(&block, address_of_pointer, sizeof block);
    release(block);
    memset(address_of_pointer, 0, sizeof block);
}

bool list_make_room(void *address_of_items, size_t count, size_t *capacity, size_t size,
                    failure *why) {
    if (count < *capacity)
        return true;
    void *items = NULL;
    memcpy(&items, address_of_items, sizeof items);
    size_t larger = count + count / 2 + 2;
    if (!(items = reallocate(items, larger, size, why)))
        return false;
    memcpy(address_of_items, &items, sizeof items);
    *capacity = larger;
    return true;
}
