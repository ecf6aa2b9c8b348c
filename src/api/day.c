/* Reads or downloads days, and works them out in memory. */
#include "api/day.h"

#include "api/entry.h"
#include "base/text.h"
#include "derive/summary.h"
#include "job/day.h"
#include "job/day_record.h"
#include "job/pipeline.h"

ionturb_day *start_day(satellite_day id, json_t *record, failure *why) {
    ionturb_day *day = allocate(1, sizeof *day, why);
    if (!day)
        return NULL;
    *day = (ionturb_day){.id = id, .name = day_name(id), .record = json_incref(record)};
    json_print(record, false, &day->provenance);
    if (buffer_ok(&day->provenance, why))
        return day;
    ionturb_day_close(day);
    return NULL;
}

bool adopt_table(ionturb_day *day, table *t, failure *why) {
    table *kept = allocate(1, sizeof *kept, why);
    if (!kept || !LIST_ADD(&day->tables, kept, why)) {
        release(kept);
        return false;
    }
    *kept = *t;
    *t = (table){0};
    return true;
}

static void free_day(ionturb_day *day) {
    for (size_t i = 0; day && i < day->tables.count; i++) {
        table_free(day->tables.items[i]);
        release(day->tables.items[i]);
    }
    if (day) {
        release(day->tables.items);
        json_decref(day->record);
        buffer_free(&day->provenance);
    }
    release(day);
}

/* Completes the record, and tells what a user should know. */
static bool describe_products(const day *d, json_t *record, failure *why) {
    for (size_t i = 0; i < d->table_count; i++) {
        const table *t = &d->tables[i];
        const product_inputs *of = &d->in->products.items[i];
        JSON *summary = t->rows ? summarise_table(t, &d->j->settings.method, why) : NULL;
        if (t->rows && !summary)
            return false;
        tell_notices(d, t);
        if (!t->rows && d->in->downloaded)
            tell(&d->j->messages, IONTURB_MESSAGE_WARNING, "%s: no %s: %s", d->in->name.text,
                 of->kind->name, of->absence);
        add_product(record, of, summary);
    }
    return true;
}

static ionturb_day *work_out_day(job *j, day_inputs *in, failure *why) {
    JSON *record = start_run_record(j, in, why);
    OWNED_DAY day *d = record ? day_new(j, in, why) : NULL;
    if (!d || !compute_day(d, (day_work){0}, why) || !describe_products(d, record, why))
        return NULL;
    ionturb_day *result = start_day(in->id, record, why);
    for (size_t i = 0; result && i < d->table_count; i++)
        if (d->tables[i].rows && !adopt_table(result, &d->tables[i], why)) {
            free_day(result);
            return NULL;
        }
    return result;
}

/* ---- The plan ---- */

static bool has_other_satellite(const day_request *days, const satellite *s) {
    for (size_t i = 0; i < days->count; i++)
        if (days->items[i].satellite != s)
            return true;
    return false;
}

/* Where the inputs hold several satellites, the option "satellite" picks one. */
static bool pick_satellite(const satellite *wanted, day_request *days, failure *why) {
    if (!wanted || !days->count || !has_other_satellite(days, days->items[0].satellite))
        return true;
    size_t kept = 0;
    for (size_t i = 0; i < days->count; i++)
        if (days->items[i].satellite == wanted)
            days->items[kept++] = days->items[i];
    days->count = kept;
    return kept || FAIL(why, IONTURB_ERROR_NO_DATA, "the inputs hold nothing of %s", wanted->title);
}

static bool plan_days(job *j, const char *const *inputs, size_t count, plan *p, failure *why) {
    j->strict = true;
    return make_plan(j, inputs, count, p, why) &&
           pick_satellite(j->settings.input.satellite, &p->days, why);
}

/* ---- One day ---- */

typedef struct {
    job *j;
    ionturb_day **result;
} opening;

static bool keep_day(void *context, day_inputs *in, failure *why) {
    const opening *o = context;
    *o->result = work_out_day(o->j, in, why);
    return *o->result != NULL;
}

static bool open_day(job *j, const char *const *inputs, size_t count, ionturb_day **result,
                     failure *why) {
    SCOPED(plan) p = {0};
    if (!plan_days(j, inputs, count, &p, why))
        return false;
    if (p.days.count != 1)
        return FAIL_USAGE(why, "the inputs hold %zu satellite-days; open one at a time",
                          p.days.count);
    return for_each_day(j, &p, (day_handler){.work = keep_day, .context = &(opening){j, result}},
                        why);
}

ionturb_status ionturb_day_open(const ionturb_options *options, const char *const *inputs,
                                size_t count, ionturb_day **day) {
    entry e = enter();
    SCOPED(job) j = {0};
    *day = NULL;
    bool ok = job_start(&j, options, FOR_RUN, &e.why) && open_day(&j, inputs, count, day, &e.why);
    if (!ok) {
        free_day(*day);
        *day = NULL;
    }
    return leave(&e, ok);
}

/* ---- Several days ---- */

typedef struct {
    job *j;
    ionturb_day_handler *handler;
    void *user;
    size_t planned, delivered; /* guarded by the messenger */
} delivery;

static bool deliver_day(void *context, day_inputs *in, failure *why) {
    delivery *to = context;
    ionturb_day *result = work_out_day(to->j, in, why);
    if (!result && why->status == IONTURB_ERROR_NO_DATA && to->planned > 1) {
        tell(&to->j->messages, IONTURB_MESSAGE_WARNING, "%s", why->message);
        return true;
    }
    if (!result)
        return false;
    messenger_hold(&to->j->messages);
    to->delivered++;
    bool stop = to->handler(to->user, result) != 0;
    messenger_let_go(&to->j->messages);
    free_day(result);
    return !stop || FAIL_CANCELLED(why);
}

static bool deliver_days(delivery *to, const char *const *inputs, size_t count, failure *why) {
    SCOPED(plan) p = {0};
    if (!plan_days(to->j, inputs, count, &p, why))
        return false;
    to->planned = p.days.count;
    return for_each_day(to->j, &p, (day_handler){.work = deliver_day, .context = to}, why) &&
           (to->delivered || FAIL(why, IONTURB_ERROR_NO_DATA, "none of those days has data"));
}

ionturb_status ionturb_each_day(const ionturb_options *options, const char *const *inputs,
                                size_t count, ionturb_day_handler *handler, void *user) {
    entry e = enter();
    SCOPED(job) j = {0};
    delivery to = {.j = &j, .handler = handler, .user = user};
    return leave(&e, job_start(&j, options, FOR_RUN, &e.why) &&
                         deliver_days(&to, inputs, count, &e.why));
}

/* ---- What a day holds ---- */

void ionturb_day_close(ionturb_day *day) {
    free_day(day);
    release_spare_memory();
}

const char *ionturb_day_name(const ionturb_day *day) { return day->name.text; }

const char *ionturb_day_credit(const ionturb_day *day) { return day->id.satellite->credit; }

const char *ionturb_day_provenance(const ionturb_day *day) { return buffer_text(&day->provenance); }

const ionturb_table *ionturb_day_table_at(const ionturb_day *day, size_t index) {
    return index < day->tables.count ? day->tables.items[index] : NULL;
}

const ionturb_table *ionturb_day_table(const ionturb_day *day, ionturb_product product) {
    table_shape shape = product == IONTURB_LP ? SHAPE_TRACK : SHAPE_LINKS;
    bool known = product == IONTURB_LP || product == IONTURB_TEC;
    for (size_t i = 0; known && i < day->tables.count; i++)
        if (day->tables.items[i]->shape == shape)
            return day->tables.items[i];
    return NULL;
}
