#include "base/memory.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, SMALL_PAGE = 4096 };

#ifdef IONTURB_SANITIZE /* the sanitizers watch only malloc */
#define SMALLEST_MAPPING SIZE_MAX
#else
#define SMALLEST_MAPPING ((size_t)1 << 20)
#endif

typedef struct {
    size_t size;        /* as asked for */
    size_t mapped_size; /* 0 for a block from malloc */
} header;

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

static header *map_block(size_t size) {
    /* Columns that all began on a page boundary would fight over the same cache sets. */
    static atomic_uint turn;
    size_t stagger = (size_t)64 * (1 + atomic_fetch_add(&turn, 5) % 63);
    size_t needed = round_up(stagger + size, SMALL_PAGE);
    if (needed % HUGE_PAGE > HUGE_PAGE / 2)
        needed = round_up(needed, HUGE_PAGE);
    char *start =
        mmap(NULL, needed + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t lead = round_up((uintptr_t)start, HUGE_PAGE) - (uintptr_t)start;
    if (lead)
        munmap(start, lead);
    munmap(start + lead + needed, HUGE_PAGE - lead);
    madvise(start + lead, needed, MADV_HUGEPAGE);
    header *head = (header *)(start + lead + stagger) - 1;
    head->mapped_size = needed;
    return head;
}

static void *out_of_memory(failure *why) {
    if (why)
        (void)FAIL_MEMORY(why);
    return NULL;
}

static void *allocate_block(size_t count, size_t size, bool zeroed, failure *why) {
    if (size && count > SIZE_MAX / 2 / size)
        return out_of_memory(why);
    size *= count;
    header *head = NULL;
    if (size >= SMALLEST_MAPPING)
        head = map_block(size);
    else if ((head = zeroed ? calloc(1, sizeof *head + size) : malloc(sizeof *head + size)))
        head->mapped_size = 0;
    if (!head)
        return out_of_memory(why);
    head->size = size;
    return head + 1;
}

void *allocate(size_t count, size_t size, failure *why) {
    return allocate_block(count, size, false, why);
}

void *allocate_zeroed(size_t count, size_t size, failure *why) {
    return allocate_block(count, size, true, why);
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
        munmap((char *)head - (uintptr_t)head % HUGE_PAGE, head->mapped_size);
    else
        free(head);
}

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
