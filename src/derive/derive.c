#include "derive/derive.h"

#include "derive/list.h"
#include "derive/steps.h"
#include "missions/catalogue.h"

static const derivation *derivation_of(const column *c) {
    for (const derivation *const *row = DERIVATIONS; *row; row++)
        if (columns_include((*row)->gives, c))
            return *row;
    return NULL;
}

static bool add_step(derive_plan *plan, const derivation *row, failure *why);

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the chain of needs */
static bool add_need(derive_plan *plan, const column *c, failure *why) {
    if (c == &COLUMN_TEC)
        return add_need(plan, plan->tec, why);
    if (column_is_view(c))
        return !c->base || add_need(plan, c->base, why);
    bool is_given = product_measures(plan->product, c) || column_list_has(plan->stored, c);
    const derivation *row = is_given ? NULL : derivation_of(c);
    if (!row)
        return column_list_add(&plan->inputs, c, why);
    return column_list_add(&plan->derived, c, why) && add_step(plan, row, why);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool add_step(derive_plan *plan, const derivation *row, failure *why) {
    for (size_t i = 0; i < plan->steps.count; i++)
        if (plan->steps.items[i] == row)
            return true;
    for (column_array need = row->needs; need && *need; need++)
        if (!add_need(plan, *need, why))
            return false;
    return LIST_ADD(&plan->steps, row, why);
}

static bool add_wanted(derive_plan *plan, const column_list *wanted, failure *why) {
    for (size_t i = 0; i < wanted->count; i++)
        if (!add_need(plan, wanted->items[i], why))
            return false;
    return column_list_join(&plan->wanted, wanted, why);
}

bool plan_derivations(const product *p, const method *m, const column_list *wanted,
                      derive_plan *plan, failure *why) {
    *plan = (derive_plan){p, tec_of_product(m, p)};
    for (const derivation *const *row = DERIVATIONS; *row; row++)
        if ((*row)->is_due && (*row)->is_due(m, p) && !add_step(plan, *row, why))
            return false;
    return add_wanted(plan, wanted, why);
}

bool plan_from_stored(const product *p, const method *m, const column_list *wanted,
                      const column_list *stored, derive_plan *plan, failure *why) {
    *plan = (derive_plan){p, tec_of_product(m, p), stored};
    bool ok = add_step(plan, &FIND_STEPS, why) && add_wanted(plan, wanted, why);
    plan->stored = NULL;
    return ok;
}

void derive_plan_free(derive_plan *plan) {
    column_list_free(&plan->wanted);
    column_list_free(&plan->inputs);
    column_list_free(&plan->derived);
    release_at(&plan->steps.items);
}

/* Keeps a day's memory low: a link's two positions alone are as large as six columns. */
static bool release_spent(const derive_plan *plan, size_t next_step, table *t, failure *why) {
    SCOPED(column_list) needed = {0};
    bool ok = column_list_join(&needed, &plan->wanted, why);
    for (size_t i = next_step; ok && i < plan->steps.count; i++)
        ok = column_list_add_all(&needed, plan->steps.items[i]->needs, why);
    if (ok)
        table_keep_only(t, &needed);
    return ok;
}

static bool store_columns_of(const derive_plan *plan, const derivation *row, table *t,
                             failure *why) {
    for (column_array need = row->needs; need && *need; need++)
        if (!column_is_view(*need) && !table_values(t, *need) && !table_add_missing(t, *need, why))
            return false;
    for (column_array given = row->gives; given && *given; given++)
        if (column_list_has(&plan->derived, *given) && !table_add(t, *given, why))
            return false;
    return true;
}

void prepare_derivations(const derive_plan *plan, derive_context with) {
    failure ignored; /* the step will meet it again, and report it */
    for (size_t i = 0; i < plan->steps.count; i++)
        if (plan->steps.items[i]->needs_field && !model_of_day(with.field, with.workers, &ignored))
            return;
}

bool derive_columns(const derive_plan *plan, derive_context with, table *t, failure *why) {
    for (size_t i = 0; i < plan->steps.count; i++) {
        double since_s = seconds_elapsed();
        with.row = plan->steps.items[i];
        if (!release_spent(plan, i, t, why) || !store_columns_of(plan, with.row, t, why) ||
            !with.row->compute(&with, t, why))
            return false;
        tell_timing(with.field->messages, t->product->name, with.row->stage, &since_s);
    }
    return release_spent(plan, plan->steps.count, t, why);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool product_can_give(const product *p, const column *c) {
    if (columns_include(EPOCH_COLUMNS, c) || product_measures(p, c))
        return true;
    if (c == &COLUMN_TEC || c == &COLUMN_RECEIVER_POSITION || c == &COLUMN_TRANSMITTER_POSITION)
        return p->shape == SHAPE_LINKS;
    if (c->base)
        return product_can_give(p, c->base);
    const derivation *row = derivation_of(c);
    for (column_array need = row ? row->needs : NULL; need && *need; need++)
        if (!product_can_give(p, *need))
            return false;
    return row != NULL;
}

const column *find_column(const char *name) {
    const column *found = column_named_among(EPOCH_COLUMNS, name);
    for (size_t i = 0; !found && product_at(i); i++)
        found = column_named_among(product_at(i)->columns, name);
    for (const derivation *const *row = DERIVATIONS; !found && *row; row++)
        found = column_named_among((*row)->gives, name);
    return found;
}
