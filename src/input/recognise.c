#include "input/recognise.h"

#include <string.h>

#include "base/text.h"
#include "input/guess.h"
#include "missions/any.h"
#include "missions/catalogue.h"
#include "missions/list.h"
#include "missions/names.h"

typedef struct {
    recognition r;
    int telling, surely_telling; /* how many such variables it has */
    bool is_marked, suits_satellite;
} candidate;

static bool has_any_variable(const dataset *d, const char *const *names) {
    for (; names && *names; names++)
        if (bind_name(d, *names, false, &(bound_variable){0}))
            return true;
    return false;
}

static bool has_any_part(const char *title, const char *const *parts) {
    for (; parts && *parts; parts++)
        if (strcasestr(title, *parts))
            return true;
    return false;
}

/* By the baseline's own names: --vars says what to read, not what the file is. */
static void count_telling(const dataset *d, candidate *c) {
    for (const variable *v = c->r.found.from->variables; v->name; v++) {
        bound_variable found = {0};
        if (!v->telling || !bind_name(d, v->name, v->into->is_vector, &found))
            continue;
        c->telling++;
        c->surely_telling += v->is_common_name ? 0 : 1;
    }
}

static bool can_take_choices(const binding *b, const variable_choices *vars) {
    for (size_t i = 0; vars && i < vars->count; i++) {
        const column *into = vars->item[i].into;
        bool is_row = into != &COLUMN_INPUT_TIME && into != &COLUMN_SPACECRAFT;
        if (is_row && shape_takes(b->product->shape, into) && !variable_for(b->from, into))
            return false;
    }
    return true;
}

static candidate consider(const product_clues *clues, const product *p, const baseline *b) {
    candidate c = {0};
    failure ignored;
    bind_baseline(clues->data, p, b, clues->vars, &c.r.found);
    count_telling(clues->data, &c);
    c.suits_satellite = clues->likely && clues->likely->mission == mission_of(p);
    if (clues->likely && clues->likely->mission == &ANY_MISSION)
        c.r.found.verbatim = false;
    c.r.is_complete = find_lacks(&c.r.found, clues->data, false, &ignored) == 0;
    c.r.is_named = names_product(clues->title, p) || has_any_part(clues->title, p->marks);
    c.is_marked = has_any_variable(clues->data, b->marks);
    return c;
}

static bool is_look_alike(const product_clues *clues, const candidate *c) {
    const mission *m = mission_of(c->r.found.product);
    return c->surely_telling == 0 && (has_any_variable(clues->data, m->foreign_variables) ||
                                      has_any_part(clues->title, m->foreign_labels));
}

/* Many tables have an Ne. One that is not complete must have more in common with the baseline. */
static bool is_plausible(const product_clues *clues, const candidate *c) {
    const binding *b = &c->r.found;
    if (c->telling == 0 || is_look_alike(clues, c) || !can_take_choices(b, clues->vars))
        return false;
    if (c->r.is_named || c->is_marked)
        return true;
    if (b->from->marks && !(c->suits_satellite && b->product->usual))
        return false;
    return c->r.is_complete || c->surely_telling > 0 ||
           (!clues->vars && dataset_find(clues->data, b->from->time_name));
}

/* Where nothing tells two products apart, the one that is listed first stays. */
static bool is_likelier(const candidate *a, const candidate *b) {
    if (a->r.is_named != b->r.is_named)
        return a->r.is_named;
    if (a->r.is_complete != b->r.is_complete)
        return a->r.is_complete;
    if (a->suits_satellite != b->suits_satellite)
        return a->suits_satellite;
    if (a->r.found.from->variables == b->r.found.from->variables)
        return a->is_marked && !b->is_marked;
    return a->r.found.product == b->r.found.product && a->telling > b->telling;
}

static bool other_missions_share(const binding *found) {
    for (size_t i = 0; product_at(i); i++)
        for (const baseline *b = product_at(i)->baselines; b && b->variables; b++)
            if (b->variables == found->from->variables &&
                mission_of(product_at(i)) != mission_of(found->product))
                return true;
    return false;
}

static bool recognise_listed(const product_clues *clues, table_shape shape, recognition *out) {
    candidate best = {0};
    for (size_t i = 0; product_at(i); i++) {
        const product *p = product_at(i);
        for (const baseline *b = p->baselines; p->shape == shape && b && b->variables; b++) {
            candidate c = consider(clues, p, b);
            if (is_plausible(clues, &c) && (!best.r.found.product || is_likelier(&c, &best)))
                best = c;
        }
    }
    if (!best.r.found.product)
        return false;
    *out = best.r;
    out->is_unmistakable = out->is_named || (best.is_marked && !other_missions_share(&out->found));
    return true;
}

static bool has_chosen_measurement(const binding *b, const variable_choices *vars) {
    for (size_t i = 0; i < b->count; i++) {
        const column *into = b->item[i].row->into;
        if (into->role == ROLE_MEASURED && is_bound(&b->item[i]) && choice_for(vars, into))
            return true;
    }
    return false;
}

bool recognise_product(const product_clues *clues, table_shape shape, recognition *out) {
    bool is_listed = recognise_listed(clues, shape, out);
    if (is_listed && out->is_complete)
        return true;
    const product *any = any_product(shape);
    candidate c = consider(clues, any, any->baselines);
    if (!has_chosen_measurement(&c.r.found, clues->vars) || (is_listed && !c.r.is_complete))
        return is_listed;
    *out = c.r;
    return true;
}

bool add_likely_vars(const dataset *d, buffer *out) {
    const product *any = any_product(SHAPE_TRACK);
    SCOPED(buffer) time = {0};
    binding b;
    bind_baseline(d, any, any->baselines, NULL, &b);
    for (size_t i = 0; i < b.time.part_count; i++)
        buffer_printf(&time, "%s%s", i ? "+" : "", b.time.parts[i]->name);
    return add_guessed_vars(d, time.data, out);
}

static const variable_choice *unmet_measurement(const variable_choices *vars) {
    for (size_t i = 0; vars && i < vars->count; i++)
        if (vars->item[i].into->role == ROLE_MEASURED)
            return &vars->item[i];
    return NULL;
}

void explain_unrecognised(const dataset *d, const variable_choices *vars, failure *why) {
    SCOPED(buffer) guess = {0};
    const variable_choice *unmet = unmet_measurement(vars);
    if (unmet)
        failure_set(why, IONTURB_ERROR_INPUT,
                    "it has no variable %s, which --vars names for %s; ionturb info lists them",
                    unmet->name, key_of_column(unmet->into));
    else if (d->is_nameless)
        failure_set(why, IONTURB_ERROR_INPUT,
                    "it has no header line to name its %zu columns; ask a HAPI server for "
                    "include=header, add such a line, or give their numbers, as in --vars "
                    "time=1,lat=2,lon=3,radius=4,Ne=5",
                    d->variables.count);
    else if (add_likely_vars(d, &guess))
        failure_set(why, IONTURB_ERROR_INPUT,
                    "another product than those that ionturb missions lists; to read it as a plain "
                    "table, check and add %s --satellite NAME",
                    buffer_text(&guess));
    else
        failure_set(
            why, IONTURB_ERROR_INPUT,
            "another product: it seems to hold no density, electron temperature or electron "
            "content; if it does, name its variables with --vars (ionturb info lists them)");
}
