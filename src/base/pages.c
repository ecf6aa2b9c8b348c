#include "base/pages.h"

#include <pthread.h>
#include <sys/mman.h>

#include "base/system.h"

enum { MOST_SPARE_PAGES = 64 };

static struct {
    pthread_mutex_t mutex;
    void *pages[MOST_SPARE_PAGES];
    size_t count;
    size_t held_bytes, most_held_bytes; /* by the blocks in use */
} spare = {.mutex = PTHREAD_MUTEX_INITIALIZER};

/* The one freed last, which is likeliest to be in a cache; or NULL. */
static void *take_spare(void) {
    pthread_mutex_lock(&spare.mutex);
    void *page = spare.count ? spare.pages[--spare.count] : NULL;
    pthread_mutex_unlock(&spare.mutex);
    return page;
}

/* Under the mutex. An eighth of the peak is left for what others allocate meanwhile. */
static bool may_keep(size_t count) {
    return count <= MOST_SPARE_PAGES &&
           spare.held_bytes + count * HUGE_PAGE <= spare.most_held_bytes / 8 * 7;
}

static bool keep_spare(void *page) {
    pthread_mutex_lock(&spare.mutex);
    bool has_room = may_keep(spare.count + 1);
    if (has_room)
        spare.pages[spare.count++] = page;
    pthread_mutex_unlock(&spare.mutex);
    return has_room;
}

/* A spare page that would raise the peak; or NULL. */
static void *take_excess(void) {
    pthread_mutex_lock(&spare.mutex);
    void *page = spare.count && !may_keep(spare.count) ? spare.pages[--spare.count] : NULL;
    pthread_mutex_unlock(&spare.mutex);
    return page;
}

static void drop_excess(void) {
    for (void *page; (page = take_excess());)
        munmap(page, HUGE_PAGE);
}

static void count_held(size_t taken_bytes, size_t freed_bytes) {
    pthread_mutex_lock(&spare.mutex);
    spare.held_bytes = spare.held_bytes + taken_bytes - freed_bytes;
    spare.most_held_bytes = MAX(spare.most_held_bytes, spare.held_bytes);
    pthread_mutex_unlock(&spare.mutex);
}

void pages_drop_spare(void) {
    pthread_mutex_lock(&spare.mutex);
    spare.most_held_bytes = spare.held_bytes;
    pthread_mutex_unlock(&spare.mutex);
    drop_excess();
}

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

/* To whole huge pages, where that wastes no more than an eighth. */
size_t pages_round_up(size_t size) {
    size_t whole = round_up(size, HUGE_PAGE);
    return whole - size <= size / 8 ? whole : round_up(size, system_page_size());
}

static char *map_aligned(size_t size, bool sparse) {
    char *start = system_map_pages(size + HUGE_PAGE, sparse);
    if (!start)
        return NULL;
    size_t lead = round_up((uintptr_t)start, HUGE_PAGE) - (uintptr_t)start;
    if (lead)
        munmap(start, lead);
    munmap(start + lead + size, HUGE_PAGE - lead);
    return start + lead;
}

/* On failure the block is gone. */
static bool fill_with_spare(char *start, size_t size) {
    void *page = NULL;
    for (size_t at = 0; at + HUGE_PAGE <= size && (page = take_spare()); at += HUGE_PAGE) {
        if (system_move_pages(page, start + at, HUGE_PAGE))
            continue;
        /* The target may be unmapped by now, and another thread's: leave it alone. */
        munmap(page, HUGE_PAGE);
        munmap(start, at);
        munmap(start + at + HUGE_PAGE, size - at - HUGE_PAGE);
        return false;
    }
    return true;
}

void *pages_take(size_t size, page_kind kind) {
    char *start = map_aligned(size, kind == PAGES_SPARSE);
    if (!start) {
        pages_drop_spare();
        start = map_aligned(size, kind == PAGES_SPARSE);
    }
    if (!start || kind == PAGES_SPARSE)
        return start;
    system_prefer_huge_pages(start, size);
    /* A zeroed block takes new pages, because the kernel clears only those that get used. */
    if (kind == PAGES_ANY_CONTENT && !fill_with_spare(start, size))
        return NULL;
    count_held(size, 0);
    drop_excess();
    return start;
}

void pages_give_back(void *start, size_t size, page_kind kind) {
    char *rest = start, *end = rest + size;
    if (kind != PAGES_SPARSE) {
        count_held(0, size);
        while (system_can_move_pages() && end - rest >= HUGE_PAGE && keep_spare(rest))
            rest += HUGE_PAGE;
    }
    if (rest < end)
        munmap(rest, (size_t)(end - rest));
}
