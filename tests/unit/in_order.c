#include "write/in_order.h"

#include <sched.h>
#include <string.h>

#include "unit.h"

enum { PIECES = 300, MOST_AHEAD = 4, NEVER = PIECES };

typedef struct {
    size_t make_fails_at, use_fails_at, cancel_at;
    atomic_bool cancelled;
    atomic_int in_hand, users;
    size_t used;
} line;

/* Some pieces are slow, so that later ones overtake them. */
static bool make(void *context, size_t item, buffer *piece, failure *why) {
    line *l = context;
    if (++l->in_hand > MOST_AHEAD || piece->size)
        return FAIL_INPUT(why, "too many pieces, or an old one");
    for (int i = 0; item % 7 == 0 && i < 20; i++)
        sched_yield();
    if (item == l->cancel_at)
        l->cancelled = true;
    buffer_add(piece, &item, sizeof item);
    return item != l->make_fails_at || FAIL_INPUT(why, "cannot make");
}

static bool use(void *context, size_t item, buffer *piece, failure *why) {
    line *l = context;
    bool is_alone = ++l->users == 1;
    sched_yield();
    if (!is_alone || item != l->used++ || memcmp(piece->data, &item, sizeof item) != 0)
        return FAIL_INPUT(why, "out of order");
    l->in_hand--;
    l->users--;
    return item != l->use_fails_at || FAIL_INPUT(why, "cannot use");
}

static bool run(line *l, int threads, failure *why) {
    team workers;
    team_start(&workers, threads, &l->cancelled);
    return make_in_order(&workers, PIECES, MOST_AHEAD, make, use, l, why);
}

static void pieces_are_used_in_order_and_few_are_in_hand(void **state) {
    (void)state;
    for (int threads = 1; threads <= 9; threads++) {
        line l = {NEVER, NEVER, NEVER};
        failure why;
        assert_true(run(&l, threads, &why));
        assert_int_equal(l.used, PIECES);
    }
}

static void a_failure_or_a_cancellation_leaves_no_thread_waiting(void **state) {
    (void)state;
    for (int threads = 1; threads <= 9; threads++) {
        line unmade = {49, NEVER, NEVER}, unused = {NEVER, 49, NEVER}, stopped = {NEVER, NEVER, 49};
        failure why;
        assert_false(run(&unmade, threads, &why));
        assert_string_equal(why.message, "cannot make");
        assert_true(unmade.used <= 49);
        assert_false(run(&unused, threads, &why));
        assert_string_equal(why.message, "cannot use");
        assert_int_equal(unused.used, 50);
        assert_false(run(&stopped, threads, &why));
        assert_int_equal(why.status, IONTURB_ERROR_CANCELLED);
    }
}

int run_in_order_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pieces_are_used_in_order_and_few_are_in_hand),
        cmocka_unit_test(a_failure_or_a_cancellation_leaves_no_thread_waiting)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
