#include "base/pages.h"

#include <pthread.h>
#include <string.h>
#include <sys/mman.h>

#include "base/system.h"

enum { MOST_SPARE_PIECES = 256, TAIL_UNIT = 64 << 10 };

/* A huge page, or the tail of a block, which is shorter. */
typedef struct {
    void *start;
    size_t size;
} piece;

static struct {
    pthread_mutex_t mutex;
    piece pieces[MOST_SPARE_PIECES]; /* the oldest first */
    size_t count, spare_bytes;
    size_t held_bytes, most_held_bytes; /* by the blocks in use */
} spare = {.mutex = PTHREAD_MUTEX_INITIALIZER};

/* Under the mutex. */
static piece remove_spare(size_t at) {
    piece removed = spare.pieces[at];
    spare.count--;
    spare.spare_bytes -= removed.size;
    memmove(&spare.pieces[at], &spare.pieces[at + 1], (spare.count - at) * sizeof removed);
    return removed;
}

/* Of that size, the one freed last, which is likeliest to be in a cache; or NULL. */
static void *take_spare(size_t size) {
    void *start = NULL;
    pthread_mutex_lock(&spare.mutex);
    for (size_t at = spare.count; !start && at-- > 0;)
        if (spare.pieces[at].size == size)
            start = remove_spare(at).start;
    pthread_mutex_unlock(&spare.mutex);
    return start;
}

static bool keep_spare(piece p) {
    pthread_mutex_lock(&spare.mutex);
    bool has_room = spare.count < MOST_SPARE_PIECES;
    if (has_room) {
        spare.pieces[spare.count++] = p;
        spare.spare_bytes += p.size;
    }
    pthread_mutex_unlock(&spare.mutex);
    return has_room;
}

/* The oldest piece, if the spare ones could raise the peak. An eighth of the peak is left for what
 * others allocate meanwhile. */
static piece take_excess(void) {
    pthread_mutex_lock(&spare.mutex);
    bool too_many = spare.held_bytes + spare.spare_bytes > spare.most_held_bytes / 8 * 7;
    piece oldest = spare.count && too_many ? remove_spare(0) : (piece){0};
    pthread_mutex_unlock(&spare.mutex);
    return oldest;
}

static void drop_excess(void) {
    for (piece p = take_excess(); p.start; p = take_excess())
        munmap(p.start, p.size);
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
    return whole - size <= size / 8 ? whole : round_up(size, MAX(TAIL_UNIT, system_page_size()));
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
    for (size_t at = 0; at < size; at += HUGE_PAGE) {
        size_t length = MIN(size - at, HUGE_PAGE);
        void *used = take_spare(length);
        if (!used || system_move_pages(used, start + at, length))
            continue;
        /* The target may be unmapped by now, and another thread's: leave it alone. */
        munmap(used, length);
        munmap(start, at);
        munmap(start + at + length, size - at - length);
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
    if (kind != PAGES_SPARSE)
        count_held(0, size);
    while (kind != PAGES_SPARSE && system_can_move_pages() && rest < end) {
        piece next = {rest, MIN((size_t)(end - rest), HUGE_PAGE)};
        if (!keep_spare(next))
            break;
        rest += next.size;
    }
    if (rest < end)
        munmap(rest, (size_t)(end - rest));
    drop_excess();
}
