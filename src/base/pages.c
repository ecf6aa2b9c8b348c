#include "base/pages.h"

#include <pthread.h>
#include <sys/mman.h>

#include "base/system.h"

enum { MOST_SPARE_PAGES = 64 };

static struct {
    pthread_mutex_t mutex;
    void *pages[MOST_SPARE_PAGES];
    size_t count;
} spare = {.mutex = PTHREAD_MUTEX_INITIALIZER};

/* The one freed last, which is likeliest to be in a cache; or NULL. */
static void *take_spare(void) {
    pthread_mutex_lock(&spare.mutex);
    void *page = spare.count ? spare.pages[--spare.count] : NULL;
    pthread_mutex_unlock(&spare.mutex);
    return page;
}

static bool keep_spare(void *page) {
    pthread_mutex_lock(&spare.mutex);
    bool has_room = spare.count < MOST_SPARE_PAGES;
    if (has_room)
        spare.pages[spare.count++] = page;
    pthread_mutex_unlock(&spare.mutex);
    return has_room;
}

static void drop_spare(size_t count) {
    for (void *page; count > 0 && (page = take_spare()); count--)
        munmap(page, HUGE_PAGE);
}

void pages_drop_spare(void) { drop_spare(MOST_SPARE_PAGES); }

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

size_t pages_round_up(size_t size) {
    return round_up(size, size % HUGE_PAGE > HUGE_PAGE / 2 ? HUGE_PAGE : system_page_size());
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
    if (kind == PAGES_ANY_CONTENT)
        return fill_with_spare(start, size) ? start : NULL;
    drop_spare(size / HUGE_PAGE); /* the kernel clears only the pages that get used */
    return start;
}

void pages_give_back(void *start, size_t size, page_kind kind) {
    char *rest = start, *end = rest + size;
    if (kind != PAGES_SPARSE && system_can_move_pages())
        while (end - rest >= HUGE_PAGE && keep_spare(rest))
            rest += HUGE_PAGE;
    if (rest < end)
        munmap(rest, (size_t)(end - rest));
}
