#include "job/day.h"

#include "base/text.h"
#include "derive/compute.h"
#include "input/load.h"

day *day_new(job *j, day_inputs *in, failure *why) {
    day *d = allocate_zeroed(1, sizeof *d, why);
    if (d) {
        d->j = j;
        d->in = in;
        pthread_mutex_init(&d->model_mutex, NULL);
    }
    return d;
}

void day_delete(day **d) {
    if (!*d)
        return;
    for (product kind = 0; kind < PRODUCT_COUNT; kind++)
        table_free(&(*d)->tables[kind]);
    magnetic_day_free(&(*d)->model);
    release_at(d);
}

/* Whichever product gets here first builds it: as a rule LP, while TEC is still being inflated. */
static bool prepare_model(day *d, table *t, failure *why) {
    job *j = d->j;
    pthread_mutex_lock(&d->model_mutex);
    double since_s = seconds_elapsed();
    bool ok = true;
    if (!d->model.table) {
        ok = magnetic_day_prepare(&d->model, j->igrf, t->day, true, &j->workers, why) ||
             FAIL_IN(why, "%s", d->in->name.text);
        tell_timing(&j->messages, "day", "magnetic table", &since_s);
    }
    pthread_mutex_unlock(&d->model_mutex);
    if (decimal_year(t->day) > igrf_last_year(j->igrf))
        notice(&t->notes, IONTURB_MESSAGE_WARNING, IGRF_EXTRAPOLATED, igrf_last_year(j->igrf));
    return ok;
}

static bool compute_table(day *d, product kind, failure *why) {
    job *j = d->j;
    const method *m = &j->settings.method;
    const source_list *sources = &d->in->sources[kind];
    const char *name = PRODUCT_NAMES[kind];
    table *t = &d->tables[kind];
    t->kind = kind, t->satellite = d->in->id.satellite, t->day = d->in->id.day;
    SCOPED(records) r = {0};
    double since_s = seconds_elapsed();
    if (!load_records((loader){m, &j->workers, &j->long_files}, sources, &r, &t->notes, why))
        return false;
    if (!r.count) {
        if (sources->count)
            text_format(d->in->absence[kind], REASON_SIZE, "%.160s has no records of that day",
                        path_name(sources->items[0].path));
        return true;
    }
    tell_timing(&j->messages, name, "read", &since_s);
    if (!tabulate(&r, m, &j->workers, t, why))
        return false;
    tell_timing(&j->messages, name, "geometry", &since_s);
    if (!add_indices(t, m, &j->workers, why))
        return false;
    tell_timing(&j->messages, name, "indices", &since_s);
    if (!prepare_model(d, t, why))
        return false;
    since_s = seconds_elapsed();
    if (!add_magnetic(t, m, &d->model, &j->workers, why))
        return false;
    tell_timing(&j->messages, name, "magnetic coordinates", &since_s);
    return true;
}

typedef struct {
    day *d;
    table_handler *then;
    void *context;
} computation;

static bool compute_product(void *context, size_t item, failure *why) {
    const computation *c = context;
    product kind = item ? PRODUCT_LP : PRODUCT_TEC; /* the longer one first */
    table *t = &c->d->tables[kind];
    return compute_table(c->d, kind, why) &&
           (!t->rows || !c->then || c->then(c->context, c->d, t, why));
}

bool compute_day(day *d, table_handler *then, void *context, failure *why) {
    computation c = {d, then, context};
    return parallel_for(&d->j->workers, PRODUCT_COUNT, compute_product, &c, why) &&
           (d->tables[PRODUCT_LP].rows || d->tables[PRODUCT_TEC].rows ||
            fail_without_data(d->in, why));
}

void tell_notices(const day *d, const table *t) {
    for (size_t i = 0; i < t->notes.count; i++)
        tell(&d->j->messages, t->notes.item[i].kind, "%s: %s", d->in->name.text,
             t->notes.item[i].text);
}
