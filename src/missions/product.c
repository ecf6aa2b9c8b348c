#include "missions/product.h"

#include "base/text.h"

const column COLUMN_GEODETIC_HEIGHT = {
    "height", &UNIT_KM, 3, "Height above the WGS84 ellipsoid", .of_epoch = true, .largest = 9e4};
const column COLUMN_FLAG_BITS = {"Flag_bits", &UNIT_NONE, 0, "The instrument's status bits",
                                 .role = ROLE_FLAG};
const column COLUMN_FLAG_ABSOLUTE = {"Flag_absolute", &UNIT_NONE, 0, "1 where TEC is absolute",
                                     .role = ROLE_FLAG};

const column *const DENSITY_COLUMNS[] = {
    &COLUMN_NE,          &COLUMN_ROD,     &COLUMN_RODI,  &COLUMN_MEAN_ROD,
    &COLUMN_NE_GRADIENT, &COLUMN_MEAN_NE, &COLUMN_N_ROD, NULL};
const column *const FLAGGED_DENSITY_COLUMNS[] = {
    &COLUMN_NE,          &COLUMN_FLAG_NE, &COLUMN_ROD,   &COLUMN_RODI, &COLUMN_MEAN_ROD,
    &COLUMN_NE_GRADIENT, &COLUMN_MEAN_NE, &COLUMN_N_ROD, NULL};
const column *const DENSITY_QUANTITIES[] = {&COLUMN_RODI, &COLUMN_NE, NULL};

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
