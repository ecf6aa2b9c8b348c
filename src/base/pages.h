/* Large blocks of memory, straight from the kernel and in huge pages, which saves most page faults.
 *
 * The kernel clears every page that it hands out, and that is slow. So a freed block is kept, as
 * huge pages and a shorter tail, and the next block is put together from such pieces. A table's
 * columns are of one length, so their tails fit each other. Spare pieces and blocks in use together
 * stay below the most that the blocks alone have held. */
#pragma once

#include "base/compiler.h"

enum { HUGE_PAGE = 2 << 20 };

typedef enum {
    PAGES_ANY_CONTENT,
    PAGES_ZEROED,
    PAGES_SPARSE /* zeroed, and only the small pages that are touched take memory */
} page_kind;

/* What a block of `size` bytes takes. */
size_t pages_round_up(size_t size);
/* `size` has been rounded up. The block starts on a multiple of HUGE_PAGE. NULL on failure. */
CHECKED void *pages_take(size_t size, page_kind kind);
void pages_give_back(void *start, size_t size, page_kind kind);
/* Returns the spare pages to the system. */
void pages_drop_spare(void);
