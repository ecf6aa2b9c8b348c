#include "job/pipeline.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"

enum { CONNECTIONS = 3, MOST_DAYS_AT_ONCE = 16, MEMORY_A_DAY_MB = 400 };

typedef struct {
    day_inputs in;
    failure why; /* its status is IONTURB_OK if the inputs are there */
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
        day_inputs_free(&d->in);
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

static void *download_days(void *context) {
    pipeline *line = context;
    SCOPED(connection) c =
        fetcher_connect(line->source, &line->j->messages, &line->j->options->cancelled);
    for (size_t index = 0; claim_download(line, &index);) {
        delivery *d = allocate_zeroed(1, sizeof *d, NULL);
        if (d && gather_remote(line->source, &c, line->p->days.items[index], &d->in, &d->why))
            d->why.status = IONTURB_OK;
        pthread_mutex_lock(&line->mutex);
        line->delivered[index] = d ? d : &OUT_OF_MEMORY;
        pthread_cond_broadcast(&line->changed);
        pthread_mutex_unlock(&line->mutex);
    }
    return NULL;
}

static bool collect_download(pipeline *line, size_t index, day_inputs *in, failure *why) {
    pthread_mutex_lock(&line->mutex);
    while (!line->delivered[index])
        pthread_cond_wait(&line->changed, &line->mutex);
    delivery *d = line->delivered[index];
    line->delivered[index] = NULL;
    pthread_mutex_unlock(&line->mutex);
    *in = d->in;
    *why = d->why;
    if (d != &OUT_OF_MEMORY)
        release(d);
    return !why->status;
}

/* A file that reaches into another day stays: that day may need it yet. */
static void tidy_cache(const pipeline *line, const day_inputs *in, bool worked, failure *why) {
    for (size_t p = 0; p < in->products.count; p++)
        for (size_t i = 0; i < in->products.items[p].sources.count; i++) {
            const source *s = &in->products.items[p].sources.items[i];
            if (!worked)
                (void)!evict_if_damaged(s->path, why);
            else if (line->j->settings.fetch.drop_downloads &&
                     !product_touches_day(&s->name, s->day - 1) &&
                     !product_touches_day(&s->name, s->day + 1))
                unlink(s->path);
        }
}

static bool do_day(void *context, size_t index, failure *why) {
    pipeline *line = context;
    satellite_day id = line->p->days.items[index];
    SCOPED(day_inputs) in = {0};
    bool ok = line->p->remote ? collect_download(line, index, &in, why)
                              : gather_local(line->p, id, &in, why);
    if (ok) {
        ok = line->handler.work(line->handler.context, &in, why);
        if (in.downloaded)
            tidy_cache(line, &in, ok, why);
    }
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
    long memory_mb = sysconf(_SC_PHYS_PAGES) / ((1L << 20) / sysconf(_SC_PAGESIZE));
    return (int)CLAMP(memory_mb / 2 / MEMORY_A_DAY_MB, 1, MIN(j->workers.size, MOST_DAYS_AT_ONCE));
}

static bool work_through_days(pipeline *line, failure *why) {
    tell_progress(&line->j->messages, 0, line->p->days.count);
    return parallel_for_at_most(&line->j->workers, days_at_once(line->j), line->p->days.count,
                                do_day, line, why);
}

static bool work_while_downloading(pipeline *line, failure *why) {
    pthread_t threads[CONNECTIONS];
    size_t started = 0;
    while (started < MIN(CONNECTIONS, line->p->days.count) &&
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
    if (line->source->downloaded_bytes > 50000) /* else it would read 0.0 MB */
        tell(&line->j->messages, IONTURB_MESSAGE_RESULT, "Downloaded %.1f MB from %s",
             (double)line->source->downloaded_bytes / 1e6, line->source->server.text);
    return ok;
}

bool for_each_day(job *j, const plan *p, day_handler handler, failure *why) {
    pipeline line = {.j = j,
                     .p = p,
                     .handler = handler,
                     .reach = (size_t)days_at_once(j) + CONNECTIONS + 1,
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
    bool ok = fetcher_start(source, &j->settings.fetch, &j->messages, why) &&
              work_while_downloading(&line, why);
    fetcher_free(source);
    return ok;
}
