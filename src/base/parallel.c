#include "base/parallel.h"

#include <stdlib.h>

#include "base/system.h"

int available_cores(void) {
    int cores = system_core_count();
    return MIN(cores, MOST_THREADS);
}

void team_start(team *workers, int threads, const atomic_bool *cancelled) {
    atomic_init(&workers->spare, threads - 1);
    workers->size = threads;
    workers->cancelled = cancelled;
}

typedef struct {
    void *(*function)(void *);
    void *argument;
    locale_t locale;
} launch;

static void *enter_thread(void *argument) {
    launch plan = *(launch *)argument;
    free(argument);
    uselocale(plan.locale);
    return plan.function(plan.argument);
}

bool start_thread(pthread_t *thread, void *(*function)(void *), void *argument) {
    launch *plan = malloc(sizeof *plan);
    if (!plan)
        return false;
    *plan = (launch){function, argument, uselocale((locale_t)0)};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, (size_t)4 << 20);
    bool started = pthread_create(thread, &attributes, enter_thread, plan) == 0;
    pthread_attr_destroy(&attributes);
    if (!started)
        free(plan);
    return started;
}

typedef struct {
    team *workers;
    task *work;
    void *context;
    size_t count;
    int most_helpers;
    const atomic_bool *cancelled; /* may be NULL */
    pthread_mutex_t mutex;        /* guards all below */
    size_t next, failed_item;
    failure *why;
    int helper_count;
    pthread_t helpers[MOST_THREADS];
} loop;

static void *help(void *argument);

static bool borrow_thread(team *workers) {
    int spare = workers->spare;
    while (spare > 0)
        if (atomic_compare_exchange_weak(&workers->spare, &spare, spare - 1))
            return true;
    return false;
}

/* Takes the next item, and calls in a helper if more are waiting. */
static bool take_item(loop *l, size_t *item) {
    pthread_mutex_lock(&l->mutex);
    bool found = l->next < l->count && l->failed_item == SIZE_MAX;
    *item = l->next;
    l->next += found;
    if (found && l->next < l->count && l->helper_count < l->most_helpers &&
        borrow_thread(l->workers)) {
        if (start_thread(&l->helpers[l->helper_count], help, l))
            l->helper_count++;
        else
            l->workers->spare++;
    }
    pthread_mutex_unlock(&l->mutex);
    return found;
}

static void work_through(loop *l) {
    failure why;
    for (size_t item = 0; take_item(l, &item);) {
        if (l->cancelled && *l->cancelled ? FAIL_CANCELLED(&why) : l->work(l->context, item, &why))
            continue;
        pthread_mutex_lock(&l->mutex);
        if (item < l->failed_item) {
            l->failed_item = item;
            *l->why = why;
        }
        pthread_mutex_unlock(&l->mutex);
    }
}

static void *help(void *argument) {
    loop *l = argument;
    work_through(l);
    l->workers->spare++;
    return NULL;
}

static bool run_loop(team *workers, int width, const atomic_bool *cancelled, size_t count,
                     task *work, void *context, failure *why) {
    loop l = {.workers = workers,
              .work = work,
              .context = context,
              .count = count,
              .most_helpers = MIN(width, MOST_THREADS) - 1,
              .cancelled = cancelled,
              .mutex = PTHREAD_MUTEX_INITIALIZER,
              .failed_item = SIZE_MAX,
              .why = why};
    work_through(&l);
    if (l.helper_count) {
        workers->spare++; /* the helpers' own loops may use our core while we wait */
        for (int i = 0; i < l.helper_count; i++)
            pthread_join(l.helpers[i], NULL);
        workers->spare--;
    }
    return l.failed_item == SIZE_MAX;
}

bool parallel_for_at_most(team *workers, int width, size_t count, task *work, void *context,
                          failure *why) {
    return run_loop(workers, width, workers->cancelled, count, work, context, why);
}

bool parallel_to_the_end(team *workers, size_t count, task *work, void *context, failure *why) {
    return run_loop(workers, workers->size, NULL, count, work, context, why);
}

bool parallel_for(team *workers, size_t count, task *work, void *context, failure *why) {
    return parallel_for_at_most(workers, workers->size, count, work, context, why);
}

void lock_and_lend_core(team *workers, pthread_mutex_t *mutex) {
    if (pthread_mutex_trylock(mutex) == 0)
        return;
    workers->spare++;
    pthread_mutex_lock(mutex);
    workers->spare--;
}

typedef struct {
    stretch_task *work;
    void *context;
    size_t count;
} stretches;

static bool do_stretch(void *context, size_t item, failure *why) {
    (void)why;
    const stretches *all = context;
    size_t first = item * STRETCH;
    all->work(all->context, first, MIN(all->count - first, (size_t)STRETCH));
    return true;
}

bool parallel_stretches(team *workers, size_t count, stretch_task *work, void *context,
                        failure *why) {
    stretches all = {work, context, count};
    return parallel_for(workers, (count + STRETCH - 1) / STRETCH, do_stretch, &all, why);
}
