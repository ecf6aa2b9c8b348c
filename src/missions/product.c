#include "missions/product.h"

#include "base/text.h"

bool same_product_name(const product *a, const product *b) { return text_same(a->name, b->name); }

const variable *variable_for(const baseline *b, const column *c) {
    for (const variable *v = b->variables; v->name; v++)
        if (v->into == c)
            return v;
    return NULL;
}

bool product_measures(const product *p, const column *c) {
    for (const baseline *b = p->baselines; b->variables; b++)
        if (variable_for(b, c))
            return true;
    return false;
}

bool product_reads_variable(const product *p, const char *name) {
    for (const baseline *b = p->baselines; b->variables; b++)
        for (const variable *v = b->variables; v->name; v++)
            if (text_same(v->name, name))
                return true;
    return false;
}
