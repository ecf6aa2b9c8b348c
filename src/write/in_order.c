#include "write/in_order.h"

#include "base/memory.h"

typedef struct {
    buffer piece;
    bool is_made;
} slot;

typedef struct {
    piece_work *make, *use;
    void *context;
    size_t most_ahead;

    pthread_mutex_t mutex; /* guards all below */
    pthread_cond_t moved_on;
    slot *slots;  /* item i waits in slot i % most_ahead */
    buffer *idle; /* a stack, so that the next piece goes where the cache still holds the last */
    size_t idle_count, next_to_make, next_to_use;
    bool is_using, has_failed;
} assembly;

/* Waits until the next item has a slot. False if the work has failed meanwhile. */
static bool claim_item(assembly *a, size_t *item, buffer *piece) {
    pthread_mutex_lock(&a->mutex);
    while (!a->has_failed && a->next_to_make >= a->next_to_use + a->most_ahead)
        pthread_cond_wait(&a->moved_on, &a->mutex);
    bool claimed = !a->has_failed;
    *item = a->next_to_make++;
    if (claimed && a->idle_count)
        *piece = a->idle[--a->idle_count];
    pthread_mutex_unlock(&a->mutex);
    return claimed;
}

/* Under the mutex, which it lets go while a piece is being used. */
static bool use_waiting_pieces(assembly *a, failure *why) {
    bool ok = true;
    while (ok && !a->has_failed && a->slots[a->next_to_use % a->most_ahead].is_made) {
        size_t item = a->next_to_use;
        slot *s = &a->slots[item % a->most_ahead];
        pthread_mutex_unlock(&a->mutex);
        ok = a->use(a->context, item, &s->piece, why);
        pthread_mutex_lock(&a->mutex);
        a->idle[a->idle_count++] = s->piece;
        *s = (slot){0};
        a->next_to_use++;
        pthread_cond_broadcast(&a->moved_on);
    }
    return ok;
}

/* Items are numbered here and not by the loop: a cancelled loop may skip one of its turns, and the
 * others would wait for that piece for ever. */
static bool make_and_use(void *context, size_t turn, failure *why) {
    (void)turn;
    assembly *a = context;
    size_t item = 0;
    buffer piece = {0};
    if (!claim_item(a, &item, &piece))
        return true; /* the turn that failed tells why */
    buffer_clear(&piece);
    bool ok = a->make(a->context, item, &piece, why) && buffer_ok(&piece, why);
    pthread_mutex_lock(&a->mutex);
    a->slots[item % a->most_ahead] = (slot){piece, ok};
    if (ok && !a->is_using) {
        a->is_using = true;
        ok = use_waiting_pieces(a, why);
        a->is_using = false;
    }
    if (!ok) {
        a->has_failed = true;
        pthread_cond_broadcast(&a->moved_on);
    }
    pthread_mutex_unlock(&a->mutex);
    return ok;
}

bool make_in_order(team *workers, size_t count, size_t most_ahead, piece_work *make,
                   piece_work *use, void *context, failure *why) {
    OWNED slot *slots = allocate_zeroed(most_ahead, sizeof *slots, why);
    OWNED buffer *idle = allocate(most_ahead, sizeof *idle, why);
    if (!slots || !idle)
        return false;
    assembly a = {.make = make,
                  .use = use,
                  .context = context,
                  .most_ahead = most_ahead,
                  .mutex = PTHREAD_MUTEX_INITIALIZER,
                  .moved_on = PTHREAD_COND_INITIALIZER,
                  .slots = slots,
                  .idle = idle};
    int width = (int)MIN(most_ahead, (size_t)workers->size);
    bool ok = parallel_for_at_most(workers, width, count, make_and_use, &a, why);
    for (size_t i = 0; i < most_ahead; i++)
        buffer_free(&slots[i].piece);
    for (size_t i = 0; i < a.idle_count; i++)
        buffer_free(&idle[i]);
    return ok;
}
