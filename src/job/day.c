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
} computation;

static bool compute_product(void *context, size_t item, failure *why) {
    const computation *c = context;
    day *d = c->d;
    const settings *s = &d->j->settings;
    size_t place = d->table_count - 1 - item; /* links come last, and take longest */
    table *t = &d->tables[place];
    SCOPED(column_list) wanted = {0};
    SCOPED(derive_plan) steps = {0};
    if (!d->in->products.items[place].sources.count)
        return true;
    if (!(c->work.choose ? c->work.choose(c->work.context, d, t, &wanted, why)
                         : want_whole_table(s, t, &wanted, why)))
        return false;
    const source *best = &d->in->products.items[place].sources.items[0];
    if (best->is_stored ? !read_stored_product(d->j, best, &wanted, &steps, t, why)
                        : !plan_derivations(t->product, &s->method, &wanted, &steps, why) ||
                              !read_table(d, &steps, t, why))
        return false;
    derive_context with = {.method = &s->method, .workers = &d->j->workers, .field = &d->field};
    return !t->rows || (derive_columns(&steps, with, t, why) &&
                        (!c->work.then || c->work.then(c->work.context, d, t, why)));
}

bool compute_day(day *d, day_work work, failure *why) {
    if (!parallel_for(&d->j->workers, d->table_count, compute_product, &(computation){d, work},
                      why))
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
