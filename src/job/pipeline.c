#include "job/pipeline.h"

#include "base/system.h"
#include "job/downloads.h"

enum { MOST_DAYS_AT_ONCE = 16, MEMORY_A_DAY_MB = 400 };

typedef struct {
    downloaded_day day;
    bool is_done; /* so nothing was downloaded */
    failure why;  /* its status is IONTURB_OK if the inputs are there */
} delivery;

typedef struct {
    job *j;
    const plan *p;
    day_handler handler;
    fetcher *source;
    size_t reach; /* how many days downloads may be ahead of the work */

    pthread_mutex_t mutex; /* guards all below */
    pthread_cond_t changed;
    delivery **delivered; /* by day; NULL until then */
    size_t next_download, days_done;
    bool stopping;
} pipeline;

static delivery OUT_OF_MEMORY = {.why = {IONTURB_ERROR_SYSTEM, "out of memory"}};

static void release_delivery(delivery *d) {
    if (d && d != &OUT_OF_MEMORY) {
        downloaded_day_free(&d->day);
        release(d);
    }
}

static bool claim_download(pipeline *line, size_t *index) {
    pthread_mutex_lock(&line->mutex);
    while (!line->stopping && line->next_download >= line->days_done + line->reach)
        pthread_cond_wait(&line->changed, &line->mutex);
    *index = line->next_download++;
    bool claimed = !line->stopping && *index < line->p->days.count;
    pthread_mutex_unlock(&line->mutex);
    return claimed;
}

static void deliver(pipeline *line, satellite_day id, delivery *d) {
    SCOPED(receipts) inputs = {0};
    product_filter filter = {line->handler.wants, line->handler.context};
    d->is_done = line->handler.is_done && recall_dropped_day(line->source, id, filter, &inputs) &&
                 line->handler.is_done(line->handler.context, id, &inputs);
    if (d->is_done || download_day(line->source, id, filter, &d->day, &d->why))
        d->why.status = IONTURB_OK;
}

static void *download_days(void *context) {
    pipeline *line = context;
    for (size_t index = 0; claim_download(line, &index);) {
        delivery *d = allocate_zeroed(1, sizeof *d, NULL);
        if (d)
            deliver(line, line->p->days.items[index], d);
        pthread_mutex_lock(&line->mutex);
        line->delivered[index] = d ? d : &OUT_OF_MEMORY;
        pthread_cond_broadcast(&line->changed);
        pthread_mutex_unlock(&line->mutex);
    }
    return NULL;
}

static delivery *collect_download(pipeline *line, size_t index) {
    pthread_mutex_lock(&line->mutex);
    while (!line->delivered[index])
        pthread_cond_wait(&line->changed, &line->mutex);
    delivery *d = line->delivered[index];
    line->delivered[index] = NULL;
    pthread_mutex_unlock(&line->mutex);
    return d;
}

static bool work_on_download(pipeline *line, size_t index, failure *why) {
    delivery *d = collect_download(line, index);
    bool ok = !d->why.status;
    *why = d->why;
    if (ok && !d->is_done) {
        ok = line->handler.work(line->handler.context, &d->day.in, why);
        if (ok)
            drop_downloads_if_asked(line->source, &d->day);
        else
            evict_damaged_downloads(line->source, &d->day, why);
    }
    release_delivery(d);
    return ok;
}

static bool work_on_files(pipeline *line, satellite_day id, failure *why) {
    SCOPED(day_inputs) in = {0};
    return gather_local(line->p, id, &in, why) &&
           line->handler.work(line->handler.context, &in, why);
}

static bool do_day(void *context, size_t index, failure *why) {
    pipeline *line = context;
    satellite_day id = line->p->days.items[index];
    bool ok = line->p->remote ? work_on_download(line, index, why) : work_on_files(line, id, why);
    if (!ok && line->handler.failed && why->status != IONTURB_ERROR_CANCELLED)
        line->handler.failed(line->handler.context, id, why);
    ok = ok || job_report(line->j, why);
    pthread_mutex_lock(&line->mutex);
    tell_progress(&line->j->messages, ++line->days_done, line->p->days.count);
    pthread_cond_broadcast(&line->changed);
    pthread_mutex_unlock(&line->mutex);
    return ok;
}

/* Whole days in parallel scale best, but each takes memory. Further threads work inside days. */
static int days_at_once(const job *j) {
    uint64_t fitting = system_usable_memory_bytes() / 2 / ((uint64_t)MEMORY_A_DAY_MB << 20);
    return (int)CLAMP(fitting, 1, (uint64_t)MIN(j->workers.size, MOST_DAYS_AT_ONCE));
}

static bool work_through_days(pipeline *line, failure *why) {
    tell_progress(&line->j->messages, 0, line->p->days.count);
    return parallel_for_at_most(&line->j->workers, days_at_once(line->j), line->p->days.count,
                                do_day, line, why);
}

static bool work_while_downloading(pipeline *line, failure *why) {
    pthread_t threads[MOST_CONNECTIONS];
    size_t started = 0;
    while (started < MIN(MOST_CONNECTIONS, line->p->days.count) &&
           start_thread(&threads[started], download_days, line))
        started++;
    bool ok = started ? work_through_days(line, why) : FAIL_MEMORY(why);
    pthread_mutex_lock(&line->mutex);
    line->stopping = true;
    pthread_cond_broadcast(&line->changed);
    pthread_mutex_unlock(&line->mutex);
    while (started)
        pthread_join(threads[--started], NULL);
    for (size_t i = 0; i < line->p->days.count; i++)
        release_delivery(line->delivered[i]);
    if (line->source->remote.downloaded_bytes > 50000) /* else it would read 0.0 MB */
        tell(&line->j->messages, IONTURB_MESSAGE_RESULT, "Downloaded %.1f MB from %s",
             (double)line->source->remote.downloaded_bytes / 1e6,
             line->source->remote.address.text);
    return ok;
}

bool for_each_day(job *j, const plan *p, day_handler handler, failure *why) {
    pipeline line = {.j = j,
                     .p = p,
                     .handler = handler,
                     .reach = (size_t)days_at_once(j) + MOST_CONNECTIONS + 1,
                     .mutex = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER};
    if (!p->days.count)
        return true;
    if (!p->remote)
        return work_through_days(&line, why);
    OWNED delivery **delivered = line.delivered =
        allocate_zeroed(p->days.count, sizeof(delivery *), why);
    OWNED fetcher *source = line.source = allocate(1, sizeof *source, why);
    if (!delivered || !source)
        return false;
    bool ok =
        fetcher_start(source, &j->settings.fetch, &j->messages, &j->options->cancelled, why) &&
        work_while_downloading(&line, why);
    fetcher_free(source);
    return ok;
}
