#include "derive/quantities.h"

#include "base/text.h"
#include "derive/derive.h"
#include "missions/catalogue.h"

static stamp with_suffix(const char *name, const product *p) {
    stamp s;
    text_format(s.text, sizeof s.text, "%s%s", name, p->quantity_suffix ? p->quantity_suffix : "");
    return s;
}

quantity quantity_of(const product *p, const column *c, const column *tec) {
    return (quantity){with_suffix(c->name, p), p, c == &COLUMN_TEC ? tec : c};
}

stamp figure_name_of(const quantity *q) {
    return with_suffix(q->column->figure_name ? q->column->figure_name : q->column->name,
                       q->product);
}

static int rank_of(const quantity *q) {
    return q->column->role == ROLE_INDEX ? 0 : q->column->role == ROLE_MEASURED ? 1 : 2;
}

const quantity *quantity_in(const quantity_list *list, const char *name) {
    for (size_t i = 0; i < list->count; i++)
        if (text_same(list->items[i].name.text, name))
            return &list->items[i];
    return NULL;
}

bool quantity_list_add(quantity_list *list, quantity q, failure *why) {
    if (quantity_in(list, q.name.text))
        return true;
    if (!LIST_ADD(list, q, why))
        return false;
    size_t at = list->count - 1;
    for (; at && rank_of(&list->items[at - 1]) > rank_of(&q); at--)
        list->items[at] = list->items[at - 1];
    list->items[at] = q;
    return true;
}

bool add_quantities(quantity_list *list, const product *p, const column *tec, failure *why) {
    for (column_array c = p->quantities; *c; c++)
        if (!quantity_list_add(list, quantity_of(p, *c, tec), why))
            return false;
    return true;
}

static bool is_figure_name_of_tec(const char *name) {
    for (column_array kind = COLUMNS(&COLUMN_ABS_STEC, &COLUMN_ABS_VTEC, &COLUMN_REL_STEC); *kind;
         kind++)
        if (text_same_ignoring_case((*kind)->figure_name, name))
            return true;
    return false;
}

bool find_quantity(const char *name, const column *tec, quantity *found) {
    name = is_figure_name_of_tec(name) ? COLUMN_TEC.name : name;
    for (size_t i = 0; product_at(i); i++)
        for (column_array c = product_at(i)->quantities; *c; c++) {
            *found = quantity_of(product_at(i), *c, tec);
            if (text_same_ignoring_case(found->name.text, name))
                return true;
        }
    const column *c = find_column(name);
    for (size_t i = 0; c && product_at(i); i++)
        if (product_can_give(product_at(i), c)) {
            *found = quantity_of(product_at(i), c, tec);
            return true;
        }
    return false;
}
