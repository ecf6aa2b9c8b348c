#include "job/day.h"

#include "base/text.h"
#include "derive/derive.h"
#include "input/load.h"
#include "input/tabulate.h"
#include "job/stored_inputs.h"
#include "table/places.h"

day *day_new(job *j, day_inputs *in, failure *why) {
    day *d = allocate_zeroed(1, sizeof *d, why);
    if (!d || !(d->tables = allocate_zeroed(in->products.count, sizeof *d->tables, why))) {
        release(d);
        return NULL;
    }
    d->j = j;
    d->in = in;
    d->table_count = in->products.count;
    d->field.igrf = j->igrf;
    d->field.day = in->id.day;
    d->field.messages = &j->messages;
    pthread_mutex_init(&d->field.mutex, NULL);
    for (size_t i = 0; i < d->table_count; i++) {
        const product *kind = in->products.items[i].kind;
        d->tables[i] = (table){kind, in->id.satellite, kind->shape, in->id.day,
                               .tec = tec_of_product(&j->settings.method, kind)};
    }
    return d;
}

void day_delete(day **d) {
    if (!*d)
        return;
    for (size_t i = 0; i < (*d)->table_count; i++)
        table_free(&(*d)->tables[i]);
    release((*d)->tables);
    day_field_free(&(*d)->field);
    release_at(d);
}

bool add_table_quantities(const settings *s, const table *t, quantity_list *list, failure *why) {
    return add_chosen_quantities(&s->columns, t, list, why);
}

bool want_quantities(const settings *s, const table *t, column_list *wanted, failure *why) {
    SCOPED(quantity_list) quantities = {0};
    bool ok = add_table_quantities(s, t, &quantities, why);
    for (size_t i = 0; ok && i < quantities.count; i++)
        ok = column_list_add(wanted, quantities.items[i].column, why);
    return ok && add_place_columns(wanted, t->shape, why);
}

bool want_whole_table(const settings *s, table *t, column_list *wanted, failure *why) {
    return add_written_columns(&s->columns, t, &t->columns, why) &&
           want_quantities(s, t, wanted, why) && column_list_join(wanted, &t->columns, why);
}

/* Leaves the table without rows if its sources have none of that day. */
static bool read_table(day *d, const derive_plan *steps, table *t, failure *why) {
    job *j = d->j;
    const method *m = &j->settings.method;
    product_inputs *of = &d->in->products.items[place_of_table(d, t)];
    loader from = {&steps->inputs, t->tec,      TEC_KIND_NAMES[m->tec],
                   &m->flags,      &j->workers, &j->long_files};
    SCOPED(records) r = {0};
    double since_s = seconds_elapsed();
    if (!load_records(from, &of->sources, &r, &t->notes, why))
        return false;
    if (!r.count) {
        text_format(of->absence, REASON_SIZE, "%.160s has no records of that day",
                    path_name(of->sources.items[0].path));
        return true;
    }
    bool ok = tabulate(&r, &j->workers, t, why);
    tell_timing(&j->messages, t->product->name, "read", &since_s);
    return ok;
}

typedef struct {
    day *d;
    day_work work;
    derive_plan *plans; /* one for each table */
} computation;

static void computation_free(computation *c) {
    for (size_t i = 0; c->plans && i < c->d->table_count; i++)
        derive_plan_free(&c->plans[i]);
    release(c->plans);
}

/* Links come last, and take longest. */
static size_t place_of_item(const day *d, size_t item) { return d->table_count - 1 - item; }

static derive_context context_of(day *d) {
    return (derive_context){
        .method = &d->j->settings.method, .workers = &d->j->workers, .field = &d->field};
}

static bool read_product_of_day(void *context, size_t item, failure *why) {
    const computation *c = context;
    day *d = c->d;
    const settings *s = &d->j->settings;
    size_t place = place_of_item(d, item);
    const source_list *sources = &d->in->products.items[place].sources;
    table *t = &d->tables[place];
    derive_plan *steps = &c->plans[place];
    SCOPED(column_list) wanted = {0};
    if (!sources->count)
        return true;
    if (!(c->work.choose ? c->work.choose(c->work.context, d, t, &wanted, why)
                         : want_whole_table(s, t, &wanted, why)))
        return false;
    const source *best = &sources->items[0];
    if (best->is_stored ? !read_stored_product(d->j, best, &wanted, steps, t, why)
                        : !plan_derivations(t->product, &s->method, &wanted, steps, why) ||
                              !read_table(d, steps, t, why))
        return false;
    if (t->rows)
        prepare_derivations(steps, context_of(d));
    return true;
}

static bool derive_product_of_day(void *context, size_t item, failure *why) {
    const computation *c = context;
    day *d = c->d;
    size_t place = place_of_item(d, item);
    table *t = &d->tables[place];
    return !t->rows || (derive_columns(&c->plans[place], context_of(d), t, why) &&
                        (!c->work.then || c->work.then(c->work.context, d, t, why)));
}

/* A product is at its largest while its file and its variables are both in memory. No other table
 * grows until that is over. */
bool compute_day(day *d, day_work work, failure *why) {
    SCOPED(computation) c = {d, work, allocate_zeroed(d->table_count, sizeof *c.plans, why)};
    team *workers = &d->j->workers;
    if (!c.plans || !parallel_for(workers, d->table_count, read_product_of_day, &c, why) ||
        !parallel_for(workers, d->table_count, derive_product_of_day, &c, why))
        return false;
    for (size_t i = 0; i < d->table_count; i++)
        if (d->tables[i].rows)
            return true;
    return fail_without_data(d->in, why);
}

void tell_notices(const day *d, const table *t) {
    for (size_t i = 0; i < t->notes.count; i++)
        tell(&d->j->messages, t->notes.item[i].kind, "%s: %s", d->in->name.text,
             t->notes.item[i].text);
}
